# Nothing is known of `found` when `fallback` returns it, so the two are tied as they are without refinement.
first = |result|
    when result is
        Ok(found) ->
            fallback : Bool -> [Blank]
            fallback = |flag| if flag then Blank else found
            [fallback(Bool.false), Filled]

        Err(_) -> []

expect first(Ok(Filled)) == [Filled, Filled]
