# The rest meets `Job`, and the result shows that tag, so the argument need not.
sort = |event|
    when event is
        Tick -> Err(Idle)
        rest ->
            when rest is
                Job({ state: Stuck }) -> Err(Retry)
                other -> Ok(other)

closed : [Tick, Quit]
closed = Quit

expect sort(closed) == Ok(Quit)
expect sort(Job({ state: Stuck })) == Err(Retry)
expect sort(Job({ state: Done })) == Ok(Job({ state: Done }))
