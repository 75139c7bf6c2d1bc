# A parameter that is only read is lent, and so are its parts, round a loop too.
#@ snapshot mono
#@ unoptimised

Tree : [Leaf, Node Tree Str Tree]

size : Tree, U64 -> U64
size = |tree, so_far|
    when tree is
        Leaf -> so_far
        Node(left, _, right) -> size(right, size(left, so_far + 1))
