#: error non-exhaustive the other values
code : [Busy, Lost]r -> U8
code = |error|
    when error is
        Busy -> 0
        rest ->
            when rest is
                Lost -> 1
