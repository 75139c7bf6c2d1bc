# A node is rebuilt in its own cell, or discarded.
#@ snapshot mono

Tree : [Leaf, Node Tree U8 Tree]

toggle : Tree, U8 -> Tree
toggle = |tree, key|
    when tree is
        Leaf -> Node(Leaf, key, Leaf)
        Node(left, here, right) ->
            if key == here then
                Leaf
            else
                changed = toggle(if key < here then left else right, key)
                if key < here then Node(changed, here, right) else Node(left, here, changed)
