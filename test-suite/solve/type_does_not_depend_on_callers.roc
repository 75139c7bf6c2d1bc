#: type either : [Off, On], [Off, On]a -> [Off, On]a
#: type rank : [Off, On], [Off, On], [Loose, Strict] -> Num *
# `either` leaves `second` open. The `when` in `rank` closes it, for `rank` alone.
either : [Off, On], _ -> _
either = |first, second|
    when first is
        same -> if Bool.true then same else second

rank = |first, second, mode|
    when (either(first, second), mode) is
        (On, Strict) | (Off, Strict) -> 1
        (_, Loose) -> 2

expect rank(On, Off, Loose) == 2
