# The loop walks a chain whose head is needed afterwards, so it counts nothing.
#@ snapshot mono
module [labelled]

Chain : [End, Link U64 Chain]

length : Chain, U64 -> U64
length = |chain, so_far|
    when chain is
        End -> so_far
        Link(_, rest) -> length(rest, so_far + 1)

labelled : Chain, U64 -> Chain
labelled = |chain, times| if times == 0 then chain else labelled(Link(length(chain, 0), chain), times - 1)
