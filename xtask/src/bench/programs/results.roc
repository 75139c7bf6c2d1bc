# Chains of Result: orders pass through checks, and each layer handles some of the errors.

Order : { item : I64, quantity : I64, price : I64 }

decode : I64 -> Result Order [Malformed I64]
decode = |raw|
    if raw % 97 == 0 then
        Err(Malformed(raw))
    else
        Ok({ item: raw % 1000, quantity: (raw // 1000) % 50, price: (raw // 50_000) % 500 })

check_quantity : Order -> Result Order [Empty, TooMany I64]
check_quantity = |order|
    if order.quantity == 0 then
        Err(Empty)
    else if order.quantity > 45 then
        Err(TooMany(order.quantity))
    else
        Ok(order)

reserve : Order -> Result Order [OutOfStock I64]
reserve = |order|
    if order.item % 31 == 0 then Err(OutOfStock(order.item)) else Ok(order)

charge : Order -> Result I64 [Declined I64]
charge = |order|
    total = order.quantity * order.price
    if total > 20_000 then Err(Declined(total)) else Ok(total)

place = |raw|
    order = decode(raw)?
    checked = check_quantity(order)?
    reserve(checked)
    |> Result.try(charge)
    |> Result.map_ok(|total| total + total // 5)

with_limits = |raw|
    when place(raw) is
        Ok(total) -> Ok(total)
        Err(Empty) -> Ok(0)
        Err(TooMany(quantity)) -> Ok(quantity)
        Err(other) -> Err(other)

with_retry = |raw|
    when with_limits(raw) is
        Ok(total) -> Ok(total)
        Err(OutOfStock(item)) -> with_limits(raw + item + 1) |> Result.map_err(|_| GaveUp)
        Err(other) -> Err(other)

score : I64 -> I64
score = |raw|
    when with_retry(raw) is
        Ok(total) -> total
        Err(Malformed(text)) -> text % 7
        Err(Declined(total)) -> -(total // 100)
        Err(GaveUp) -> -1

tally : I64, I64, I64 -> I64
tally = |seed, left, sum|
    if left == 0 then sum else tally((seed * 48271) % 2147483647, left - 1, sum + score(seed))

main = tally(1, 15_000_000, 0)
