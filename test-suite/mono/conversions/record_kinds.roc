#: converts same identity
#: converts prefix reinterpret
#: converts shifted retag
#: converts moved repack
#: converts nested repack
#@ snapshot conversions mono
#@ unoptimised
Job state : { id : U32, state : state }

keep : Job [A, B, C] -> Job [A, B, C]
keep = |job|
    when job is
        { state: A } as same -> same
        _ -> { id: 0, state: A }

# `A` and `B` keep their numbers, so there is no code.
drop_last : Job [A, B, C] -> Job [A, B]
drop_last = |job|
    when job is
        { state: C } -> crash("C")
        prefix -> prefix

drop_first : Job [A, B, C] -> Job [B, C]
drop_first = |job|
    when job is
        { state: A } -> crash("A")
        shifted -> shifted

# The union's alignment falls below that of `id`, so the two change places.
shrink : ([Big U64, Small U8], U32) -> ([Small U8], U32)
shrink = |pair|
    when pair is
        (Big(_), _) -> crash("Big")
        moved -> moved

under_a_tag : [Idle, Run (Job [A, B, C])] -> [Idle, Run (Job [B, C])]
under_a_tag = |event|
    when event is
        Run({ state: A }) -> Idle
        nested -> nested
