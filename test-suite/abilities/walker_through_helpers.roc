# The formatter chooses a walker's `state`, however far from it the walker is named.
module []

bytes = |items, walk| Inspect.list(items, walk, Inspect.u8)

annotated : c, ElemWalker state c U8 -> Inspector f where f implements InspectFormatter
annotated = |items, walk| bytes(items, walk)

ping = |n, items, walk| if n == 0 then annotated(items, walk) else pong(n - 1, items, walk)
pong = |n, items, walk| ping(n, items, walk)

backwards = List.walk_backwards

# Its own accumulator wraps the state that it is given.
every_other = |items, start, step|
    List.walk(items, (start, Bool.true), |(state, take), item| (if take then step(state, item) else state, !take)).0

Way := [Helper, Cycle, CycleAgain, Shared, Captured, Local, InRecord, Wrapped]
    implements [Inspect { to_inspector: show }]

show = |@Way(way)|
    items = [1, 2, 3]
    walk = List.walk
    outer = |{}|
        inner = |{}| bytes(items, walk)
        inner({})
    local = |walker| annotated(items, walker)
    tools = { walk: List.walk }
    when way is
        Helper -> annotated(items, List.walk)
        Cycle -> ping(2, items, List.walk)
        CycleAgain -> pong(1, items, List.walk_backwards)
        Shared -> bytes(items, backwards)
        Captured -> outer({})
        Local -> local(List.walk)
        InRecord -> bytes(items, tools.walk)
        Wrapped -> bytes(items, every_other)

text = |way| Inspect.to_str(@Way(way))

expect List.all([Helper, Cycle, Captured, Local, InRecord], |way| text(way) == "[1, 2, 3]")
expect List.all([CycleAgain, Shared], |way| text(way) == "[3, 2, 1]")
expect text(Wrapped) == "[1, 3]"
