# `[Leaf [Red]]` takes no room, but the `Tree` that it comes from is a cell, which must be freed.

Tree : [Leaf [Green, Red], Node Tree]

grow : U8 -> Tree
grow = |n| if n > 5 then Node(grow(n - 1)) else Leaf(if n > 2 then Green else Red)

same_tags : [Note Str U64, Plant Str Tree] -> [Note Str U64, Plant Str [Leaf [Red]]]
same_tags = |item|
    when item is
        Plant(_, Leaf(Red)) as plant -> plant
        _ -> Note("other", 0)

nested : [Note Str U64, Pot Str [In Tree]] -> [Gone, Note Str U64, Pot Str [In [Leaf [Red]]]]
nested = |item|
    when item is
        Pot(_, In(Leaf(Red))) as pot -> pot
        _ -> Gone

expect same_tags(Plant("rose", grow(1))) == Plant("rose", Leaf(Red))
expect same_tags(Plant("fern", grow(3))) == Note("other", 0)
expect nested(Pot("rose", In(grow(1)))) == Pot("rose", In(Leaf(Red)))
expect nested(Pot("oak", In(grow(7)))) == Gone
