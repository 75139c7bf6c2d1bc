#: error type-mismatch Y
wide : { state : [B], kind : [X, Y] } -> U8
wide = |_| 3

step : { state : [A, B], kind : [X] } -> U8
step = |job|
    when job is
        { state: A } -> 0
        other -> wide(other)
