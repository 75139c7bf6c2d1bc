# The mistakes hide the result from callers. `second` goes both into a union in it and into that union's
# own payload, and would gain `Box` at one depth after another. Only the mistakes are reported.
#: error unknown-name lost
#: error unknown-name lost
#: error type-mismatch Bag
#: error non-exhaustive
#: warning redundant-branch
twin = |pair|
    when pair is
        (_, second) ->
            when second is
                same -> (same, same)
        whole ->
            when Nut is
                Nut -> whole
                other -> (Nut, other)

twice = |f, x| f(f(x))

shuffle = |pair, flag|
    when pair is
        (Nut | Pin(_) as small, _) ->
            when small is
                Pin(_) as pin ->
                    when pin is
                        Pin(_) -> (pin, pin)
                nut -> (crash "no", nut)
        (Bag(_) | Bolt(_), second) as whole ->
            when whole is
                (Box(inner), again) ->
                    if flag then (again, twice(lost, inner)) else (Box(again), Box(second))
        (Bag, second) -> twin((second, Bolt(1u64)))
        (first, Bolt(_)) -> (lost(first), first)
