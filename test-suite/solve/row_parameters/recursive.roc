#: type events : Events [Key Str]
#: prints (2, Bool.true, Size(2))
Events r := [End, Next [Tick]r (Events r)] implements [Eq]

count : Events r -> U8
count = |@Events(list)|
    when list is
        End -> 0
        Next(_, rest) -> 1 + count(rest)

events = @Events(Next(Key("q"), @Events(Next(Tick, @Events(End)))))

# `Tree` has a row parameter only by way of `Branch`.
Tree r := [Leaf, Node (Branch r)]
Branch r := [Bud [Green]r, Up (Tree r)]

bud : Tree r -> [Green, None]r
bud = |@Tree(tree)|
    when tree is
        Leaf -> None
        Node(@Branch(Up(above))) -> bud(above)
        Node(@Branch(Bud(found))) -> found

main = (count(events), events == events, bud(@Tree(Node(@Branch(Bud(Size(2)))))))
