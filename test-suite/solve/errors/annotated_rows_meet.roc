#: error type-mismatch unrelated
#@ snapshot diagnostics
count : [Blank]r, [Blank]s -> U64
count = |left, right|
    when (left, right) is
        (Blank, _) | (_, Blank) -> 0
        (one, other) -> List.len([one, other])
