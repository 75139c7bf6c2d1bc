## What an order costs, and whether it is accepted.
module [shipping, decide!]

import Stock

Order : { customer : [Guest, Member U8], items : List (Str, U64) }

## The cost of sending some grams over some kilometres, in cents.
shipping : U64, U64 -> U64
shipping = |grams, kilometres| 300 + grams * kilometres // 1000

decide! : Order => [Accept { total : U64 }, Review Str, Refuse Str]
decide! = |order|
    when total!(order.items) is
        Ok(total) if total > 100_000 -> Review("a large order")
        Ok(total) -> Accept({ total: discounted(total, order.customer) })
        Err(Empty) -> Refuse("nothing is ordered")
        Err(Unknown(item)) ->
            Stock.note!("someone asked for ${item}")
            Refuse("we have no ${item}")

total! : List (Str, U64) => Result U64 [Empty, Unknown Str]
total! = |items|
    if List.is_empty(items) then
        Err(Empty)
    else
        List.walk_try!(items, 0, |sum, (item, count)| Ok(sum + count * Stock.price!(item)?))

discounted : U64, [Guest, Member U8] -> U64
discounted = |total, customer|
    when customer is
        Guest -> total
        Member(years) -> total - total * Num.to_u64(Num.min(years, 10)) // 100
