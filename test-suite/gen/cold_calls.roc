# Growing a list is a call on a cold path, across which integers and floats stay in registers.

fill : List U64, U64, U64, U64, F64, F64 -> (U64, U64, U64, I64)
fill = |list, left, a, b, x, y|
    if left == 0 then
        (List.sum(list), a, b, Num.round(x + y))
    else
        fill(List.append(list, left), left - 1, a + left, b + 2, x + 0.5, y + 2)

expect fill([], 1000, 0, 0, 0, 0) == (500_500, 500_500, 2000, 2500)
