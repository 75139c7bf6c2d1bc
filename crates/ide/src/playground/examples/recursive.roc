# Narrowing applies to the top of a recursive type. With
# the leaves gone, `operation` needs only two branches.

Expr : [Add Expr Expr, Multiply Expr Expr, Number I64, Zero]

evaluate : Expr -> I64
evaluate = |expr|
    when expr is
        Zero -> 0
        Number(value) -> value
        operation -> apply(operation)

apply : [Add Expr Expr, Multiply Expr Expr] -> I64
apply = |operation|
    when operation is
        Add(left, right) -> evaluate(left) + evaluate(right)
        Multiply(left, right) -> evaluate(left) * evaluate(right)

main = evaluate(Multiply(Number(6), Add(Number(7), Zero)))
