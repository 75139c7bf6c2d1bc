#: warning redundant-branch alternative
#: warning redundant-branch branch
#: warning unmatchable-branch Nowhere
#@ snapshot diagnostics exhaustiveness
digit = |n|
    when n is
        1 | 2 -> Low
        0x2 | 3 -> High
        _ -> Other
        4 -> Other

arrive : [Here U8, Nowhere []] -> U8
arrive = |place|
    when place is
        Here(n) -> n
        Nowhere(_) -> 0

expect digit(2) == Low and arrive(Here(1)) == 1
