positive = |pair|
    when pair is
        (n, _) | (_, n) if n > 0 -> n
        _ -> 0

expect positive((-1, 2)) == 2
