#@ snapshot exhaustiveness
shape : [Dot, Line U8, Box U8 U8] -> U8
shape = |value|
    when value is
        Line(0) | Box(0, _) | Box(_, 0) -> 0
        Line(n) if n > 9 -> 9
        other -> if other == Dot then 1 else 2

ends : List [On, Off] -> U8
ends = |items|
    when items is
        [] -> 0
        [On, .., Off] -> 1
        [_, .. as rest] -> ends(rest)

pair : ([L, R], { kind : [L, R], size : U8 }) -> U8
pair = |value|
    when value is
        (L, { kind: L }) -> 0
        (R, { size }) -> size
        (_, { kind: R }) -> 1

expect shape(Box(1, 0)) == 0 and ends([Off, On, Off]) == 1 and pair((L, { kind: R, size: 5 })) == 1
