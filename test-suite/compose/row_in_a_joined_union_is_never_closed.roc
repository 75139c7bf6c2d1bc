#: error non-exhaustive
toll : [Free, Fare U8]r, [Day, Night] -> U8
toll = |pay, time|
    when pay is
        Free -> 0
        rest ->
            when (time, rest) is
                (Day, Fare(n)) -> n
                (Night, _) -> 0
