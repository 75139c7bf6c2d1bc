#@ snapshot parse

size = |value|
    when value is
        Pair(A | B as side, _) | Pair(_, A | B as side) -> if side == A then 1 else 2
        Items [first, .. as rest] if first > 0 -> List.len(rest)
        Point({ x: -1, y: ('a', "b") })
        | Items([]) -> 3

        _ -> 0

expect size(Pair(C, B)) == 2
expect size(Items([1, 2, 3])) == 2
expect size(Point({ x: -1, y: (97, "b") })) == 3
