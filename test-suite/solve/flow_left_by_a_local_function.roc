# The flow out of `pass` is settled by `route`. A use that is not generalised must leave the type of
# `route` as it is for the next one.
#: type route : [Back, Drop a]b, [Back, Held [Back, Drop a]b]b -> [Back, Held [Back, Drop a]b]b
route = |signal, fallback|
    when signal is
        Back ->
            pass = |given|
                when given is
                    Drop(_) -> fallback
                    rest -> rest
            pass(signal)

        _ -> Held(signal)

first = List.map([Back], |signal| route(signal, Idle))

second = |signal| route(signal, Held(Idle))

expect first == [Back] and second(Idle) == Held(Idle)
