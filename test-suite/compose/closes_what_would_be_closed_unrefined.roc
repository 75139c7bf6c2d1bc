# Closing either union would do. Without refinement the first is closed and the second stays open,
# so callers may rely on the second.
#: type cost : [Fast, Safe], [Fast, Safe], [Big]* -> Num *
pick : [Fast, Safe], _ -> _
pick = |mode, fallback|
    when mode is
        Fast -> fallback
        other -> other

by_way_of = |mode, fallback| pick(mode, fallback)

cost = |mode, fallback, size|
    when (by_way_of(mode, fallback), size) is
        (_, Big) -> 2
        (Fast, _) | (Safe, _) -> 1

expect cost(Fast, Safe, Small) == 1
expect cost(Safe, Fast, Big) == 2
