# Functions that rebuild their argument in place leave a shared one as it was.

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

Chain : [End, Link U64 Chain]

double : Chain -> Chain
double = |chain|
    when chain is
        End -> End
        Link(n, rest) -> Link(2 * n, double(rest))

expect
    before = toggle(toggle(Leaf, 2), 1)
    after = toggle(toggle(toggle(before, 3), 4), 1)
    right = Node(Leaf, 3, Node(Leaf, 4, Leaf))
    (before, after) == (Node(Node(Leaf, 1, Leaf), 2, Leaf), Node(Leaf, 2, right))

expect
    tail = double(Link(1, End))
    (double(double(Link(3, tail))), tail) == (Link(12, Link(8, End)), Link(2, End))
