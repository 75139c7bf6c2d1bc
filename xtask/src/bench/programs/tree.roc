# A persistent red-black map: many insertions, with some old versions kept and read afterwards.

Tree : [Leaf, Node [Red, Black] Tree I64 I64 Tree]

balance : [Red, Black], Tree, I64, I64, Tree -> Tree
balance = |colour, left, key, value, right|
    when (colour, left, right) is
        (Black, Node(Red, Node(Red, a, xk, xv, b), yk, yv, c), d)
        | (Black, Node(Red, a, xk, xv, Node(Red, b, yk, yv, c)), d) ->
            Node(Red, Node(Black, a, xk, xv, b), yk, yv, Node(Black, c, key, value, d))

        (Black, a, Node(Red, Node(Red, b, yk, yv, c), zk, zv, d))
        | (Black, a, Node(Red, b, yk, yv, Node(Red, c, zk, zv, d))) ->
            Node(Red, Node(Black, a, key, value, b), yk, yv, Node(Black, c, zk, zv, d))

        _ -> Node(colour, left, key, value, right)

insert_below : Tree, I64, I64 -> Tree
insert_below = |tree, key, value|
    when tree is
        Leaf -> Node(Red, Leaf, key, value, Leaf)
        Node(colour, left, k, v, right) ->
            if key < k then
                balance(colour, insert_below(left, key, value), k, v, right)
            else if key > k then
                balance(colour, left, k, v, insert_below(right, key, value))
            else
                Node(colour, left, key, value, right)

insert : Tree, I64, I64 -> Tree
insert = |tree, key, value|
    when insert_below(tree, key, value) is
        Node(_, left, k, v, right) -> Node(Black, left, k, v, right)
        Leaf -> Leaf

find : Tree, I64 -> Result I64 [NotFound]
find = |tree, key|
    when tree is
        Leaf -> Err(NotFound)
        Node(_, left, k, v, right) ->
            if key < k then find(left, key) else if key > k then find(right, key) else Ok(v)

fold : Tree, state, (state, I64, I64 -> state) -> state
fold = |tree, state, step|
    when tree is
        Leaf -> state
        Node(_, left, k, v, right) -> fold(right, step(fold(left, state, step), k, v), step)

next : I64 -> I64
next = |seed| (seed * 48271) % 2147483647

grow : Tree, List Tree, I64, I64 -> List Tree
grow = |tree, versions, seed, left|
    if left == 0 then
        List.append(versions, tree)
    else
        key = seed % 50_000
        grown = insert(tree, key, (find(tree, key) ?? 0) + 1)
        kept = if left % 20_000 == 0 then List.append(versions, grown) else versions
        grow(grown, kept, next(seed), left - 1)

main =
    grow(Leaf, [], 1, 1_000_000)
    |> List.map(|version| fold(version, 0, |sum, key, count| sum + key * count))
    |> List.sum
