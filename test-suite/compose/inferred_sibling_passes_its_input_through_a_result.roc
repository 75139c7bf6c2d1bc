# `first` shares the open result of `again`, and its callers may put more in it.
first = |pair, n|
    when Got(pair.0) is
        Got(value) if n == 0 -> value
        _ -> again(n - 1)

again : U8 -> [Done]
again = |n| first((Done, Done), n)

expect first((Early, Done), 0) == Early
