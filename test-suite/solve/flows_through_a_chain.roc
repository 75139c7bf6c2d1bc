# The tail that nobody sees is in the body's flows, and not in the type.
#: type both : [Busy, Stale]a -> [Retry]a
#@ snapshot solve
no_busy = |status|
    when status is
        Busy -> Retry
        rest -> rest

no_stale = |status|
    when status is
        Stale -> Retry
        rest -> rest

both = |status| no_stale(no_busy(status))

expect [both(Busy), both(Stale), both(Gone("x"))] == [Retry, Retry, Gone("x")]
