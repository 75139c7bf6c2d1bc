#: error type-mismatch
both = |flag|
    when (if flag then Up else Down) is
        same -> (Inspect.to_str([same, Other(1)]), same(2))
