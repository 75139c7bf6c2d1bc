#: error type-mismatch
#: errors 10
#@ snapshot diagnostics
payloads = [Pair(1, 2), Pair(1)]

infinite = |x| x(x)

pure : ({} => {}) -> ({} -> {})
pure = |action!| action!

rigid : a -> a
rigid = |_| "text"

closed : [A]rest -> [A]
closed = |value| value

fields : { a : U8 }one -> { a : U8 }other
fields = |record| record

Id := U8

same_id = @Id(1) == @Id(2)

same_float = 1.5f64 == 2.5

same_value : a, a -> Bool
same_value = |left, right| left == right

any : List a
any = List.reverse([])
