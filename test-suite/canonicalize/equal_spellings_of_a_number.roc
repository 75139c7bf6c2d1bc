#: warning redundant-branch
name : Dec -> Str
name = |n|
    when n is
        1.5 -> "first"
        01.50 -> "second"
        1e3 -> "thousand"
        _ -> "other"

expect (name(1.500), name(1000)) == ("first", "thousand")
