#: narrowed last : { kind : [X], state : [C] }
#: warning unmatchable-branch
only_c : { state : [C], kind : [X] } -> U8
only_c = |_| 3

step : { state : [A, B, C], kind : [X] } -> U8
step = |job|
    when job is
        { state: A } -> 0
        other ->
            when other is
                { state: A } -> 9
                { state: B } -> 1
                last -> only_c(last)

expect step({ state: C, kind: X }) == 3
