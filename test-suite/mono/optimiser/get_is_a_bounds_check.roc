# No `Result` is built, and the second look-up needs no check of its own.
#@ snapshot mono

twice : List U8, U64 -> U8
twice = |items, index|
    when List.get(items, index) is
        Ok(item) -> item + (List.get(items, index) ?? 0)
        Err(OutOfBounds) -> 0
