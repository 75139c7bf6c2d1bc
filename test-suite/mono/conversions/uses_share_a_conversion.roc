# The guard converts, and its result serves both uses in the body.
#: converts rest retag
#@ snapshot conversions mono
#@ unoptimised
rank : [B, C] -> U8
rank = |value|
    when value is
        B -> 1
        C -> 2

twice : [A, B, C] -> U8
twice = |value|
    when value is
        A -> 0
        rest if rank(rest) > 1 -> rank(rest) + rank(rest)
        _ -> 1
