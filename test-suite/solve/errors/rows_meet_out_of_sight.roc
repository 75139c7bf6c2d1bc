#: error type-mismatch Mark
#@ snapshot diagnostics
alike = |left, right|
    when (left, right) is
        (Blank, _) | (_, Blank) -> Bool.false
        (one, other) -> one == other

bad = alike(Mark(1u8), Mark("a"))
