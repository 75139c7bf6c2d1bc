#@ snapshot canonicalize
Tree a : [Leaf, Node (Fork a)]
Fork a : { left : Tree a, item : a, right : Tree a }

size : Tree * -> U64
size = |tree|
    when tree is
        Leaf -> 0
        Node({ left, right }) -> size(left) + 1 + size(right)

length : ([End, Link a Chain] as Chain) -> U64
length = |chain|
    when chain is
        End -> 0
        Link(_, rest) -> 1 + length(rest)

expect size(Node({ left: Leaf, item: "a", right: Leaf })) == 1
expect length(Link("a", Link("b", End))) == 2
