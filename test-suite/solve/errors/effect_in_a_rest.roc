#: error type-mismatch may have effects
run_pure : [Job ({} -> U8)]s -> U8
run_pure = |task|
    when task is
        Job(work) -> work({})
        _ -> 0

dispatch : [Idle]r, ([Job ({} => U8)]r -> U8) -> U8
dispatch = |task, _|
    when task is
        Idle -> 0
        rest -> run_pure(rest)
