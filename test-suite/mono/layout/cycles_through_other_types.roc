# A cycle through a function, a list or a record makes the union on it a pointer.
#: layout Stream size=8
#: layout Rose size=8
#: layout Scope size=8
Stream : [Done, More U8 ({} -> Stream)]
Rose : [Rose U8 (List Rose)]
Scope := [Inner { outer : Scope, depth : U8 }, Outermost]

count_down : U8 -> Stream
count_down = |n| if n == 0 then Done else More(n, |{}| count_down(n - 1))

total : Stream -> U8
total = |stream|
    when stream is
        Done -> 0
        More(n, next) -> n + total(next({}))

weight : Rose -> U8
weight = |Rose(own, children)| own + List.sum(List.map(children, weight))

depth_of : Scope -> U8
depth_of = |@Scope(scope)|
    when scope is
        Outermost -> 0
        Inner({ outer, depth }) -> depth + depth_of(outer)

expect total(count_down(4)) == 10
expect weight(Rose(1, [Rose(2, []), Rose(3, [Rose(4, [])])])) == 10
expect depth_of(@Scope(Inner({ outer: @Scope(Outermost), depth: 7 }))) == 7
