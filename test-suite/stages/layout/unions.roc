#@ snapshot layout
Tree : [Leaf, Node Tree U8 Tree]

no_room : [Only] -> U8
no_room = |_| 0

bit_fields : [Off, On [Low, Mid, High] Bool] -> U8
bit_fields = |_| 0

tag_after_payload : [None, Some U32] -> U8
tag_after_payload = |_| 0

tag_in_padding : [None, Some U16 U8] -> U8
tag_in_padding = |_| 0

tag_beside_inner_tag : [Absent, Present [None, Some U64]] -> U8
tag_beside_inner_tag = |_| 0

unbuildable_tag : Result U16 [] -> U8
unbuildable_tag = |_| 0

counted : Tree -> U8
counted = |_| 0
