# The inner call's result, which holds its own rest two tags down, is the rest of the outer call.
bury : [Keep, Top]r, [Top]r -> [Keep, Top, Under _]r
bury = |first, second|
    when first is
        Keep -> second
        other -> Under(Under(other))

twice = |value| bury(Keep, bury(Top, value))

expect twice(Top) == Under(Under(Top))
