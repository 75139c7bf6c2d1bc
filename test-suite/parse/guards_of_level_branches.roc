# A branch that is level with its `when` is told from the next statement by its guard and arrow.

describe = |numbers|
    when numbers is
    [] -> Empty
    [only] if only > 0
        and only < 10 -> Digit
    [_]
        if Bool.true -> Single
    _ if List.any numbers \n -> n < 0 -> Mixed
    _ -> Many

expect List.map([[], [7], [70], [1, -1], [1, 1]], describe) == [Empty, Digit, Single, Mixed, Many]
