# Term rewriting: repeated symbolic derivatives, simplified bottom-up after each step.

Term : [Constant I64, X, Sum Term Term, Product Term Term, Power Term I64]

derive : Term -> Term
derive = |term|
    when term is
        Constant(_) -> Constant(0)
        X -> Constant(1)
        Sum(a, b) -> Sum(derive(a), derive(b))
        Product(a, b) -> Sum(Product(derive(a), b), Product(a, derive(b)))
        Power(a, n) -> Product(Product(Constant(n), Power(a, n - 1)), derive(a))

rewrite : Term -> Term
rewrite = |term|
    when term is
        Sum(Constant(a), Constant(b)) -> Constant(a + b)
        Sum(Constant(0), a) | Sum(a, Constant(0)) -> a
        Sum(Sum(a, b), c) -> rewrite(Sum(a, rewrite(Sum(b, c))))
        Product(Constant(a), Constant(b)) -> Constant(a * b)
        Product(Constant(0), _) | Product(_, Constant(0)) -> Constant(0)
        Product(Constant(1), a) | Product(a, Constant(1)) -> a
        Product(a, Constant(n)) -> rewrite(Product(Constant(n), a))
        Product(Constant(m), Product(Constant(n), a)) -> Product(Constant(m * n), a)
        Power(_, 0) -> Constant(1)
        Power(a, 1) -> a
        _ -> term

simplify : Term -> Term
simplify = |term|
    when term is
        Sum(a, b) -> rewrite(Sum(simplify(a), simplify(b)))
        Product(a, b) -> rewrite(Product(simplify(a), simplify(b)))
        Power(a, n) -> rewrite(Power(simplify(a), n))
        _ -> term

size : Term -> I64
size = |term|
    when term is
        Constant(_) | X -> 1
        Sum(a, b) | Product(a, b) -> 1 + size(a) + size(b)
        Power(a, _) -> 1 + size(a)

derivative : Term, I64 -> Term
derivative = |term, order|
    if order == 0 then term else derivative(simplify(derive(term)), order - 1)

start : I64 -> Term
start = |n|
    square = Sum(Product(X, X), Constant(n))
    Product(Power(square, 3 + n % 4), Power(Sum(X, Power(square, 2)), 4))

main =
    List.range({ start: At(1), end: At(200) })
    |> List.walk(0, |total, n| total + size(derivative(start(n), 6)))
