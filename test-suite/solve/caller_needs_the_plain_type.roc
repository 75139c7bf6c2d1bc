#: type either : [Off, On], [Off, On] -> [Off, On]
# Refined, `either` would leave `second` open, and the `when` in `rank` would lack a case.
either : [Off, On], _ -> _
either = |first, second|
    when first is
        same -> if Bool.true then same else second

rank = |first, second, mode|
    when (either(first, second), mode) is
        (On, Strict) | (Off, Strict) -> 1
        (_, Loose) -> 2

expect rank(On, Off, Loose) == 2
