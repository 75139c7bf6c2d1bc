# The result is the outer parameter, so it takes what the `_` brings.
either = |outer|
    pick : ([Left, Right], _) -> []
    pick = |pair|
        when pair is
            (Left, _) -> outer
            (_, inner) -> inner
    pick((Right, Late))

expect either(Early) == Late
