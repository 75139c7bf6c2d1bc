#@ snapshot canonicalize
size = |shape|
    when shape is
        Square(side) | Box(side, _) | Framed(Square(side) | Box(_, side)) -> side
        Dot as _dot | Framed(Dot) -> 0

expect List.map([Square(1), Box(2, 9), Framed(Box(9, 3)), Dot], size) == [1, 2, 3, 0]
