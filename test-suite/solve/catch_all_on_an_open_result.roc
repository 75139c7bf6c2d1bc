# No other tag can arrive, so the catch-all is not needed. It is no mistake either.
weather : U8 -> [Sun, Rain]
weather = |n| if n > 5 then Sun else Rain

with_default = |n|
    when weather(n) is
        Sun -> 1
        Rain -> 2
        _ -> 3

without = |n, windy|
    when (weather(n), windy) is
        (Sun, Calm) | (Rain, Calm) -> 1
        (_, Gale) -> 2

expect with_default(0) == 2 and without(9, Gale) == 2
