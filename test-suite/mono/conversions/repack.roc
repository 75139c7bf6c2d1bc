#: converts alike repack
#: converts unlike repack
#: converts nested repack
#: converts cell repack
#: converts leaf repack
#@ snapshot conversions mono
#@ unoptimised
Tree : [Leaf Str, Node Tree Tree]

# Both tags move one byte, so there is no switch.
same_moves : [B U8, C U8] -> [A U128, B U8, C U8]
same_moves = |value|
    when value is
        alike -> alike

other_moves : [B U8, C U64] -> [A U128, B U8, C U64]
other_moves = |value|
    when value is
        unlike -> unlike

inner_tags : [Err [Net, Parse], Ok Str] -> [Err [Io, Net, Parse], Ok Str]
inner_tags = |value|
    when value is
        nested -> nested

out_of_a_cell : Tree -> [Node Tree Tree, Nothing]
out_of_a_cell = |tree|
    when tree is
        Leaf(_) -> Nothing
        cell -> cell

into_a_cell : [Leaf Str] -> Tree
into_a_cell = |value|
    when value is
        leaf -> leaf
