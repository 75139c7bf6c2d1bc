# Two payloads each flow into a type around the other, and a third takes both. All three are recursive.
wrap = |result|
    when result is
        Err(D(B)) -> A
        Err(B) -> C
        Ok(_) -> F
        Err(error) -> D(error)

twice = |value|
    when value is
        A -> wrap(Err(wrap(Err(value))))
        rest ->
            if rest == wrap(Err(rest)) then
                value
            else
                rest

expect twice(A) == D(D(A))
