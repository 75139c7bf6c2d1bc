#: warnings 3
#: warning try-in-expect
#@ failures 1

expect
    first = List.first(["41", "x"])?
    Str.to_u8(first)? + 1 == 42

# The `Err` fails this one, and the rest of it does not run.
expect
    number = Str.to_u8("x") ? Unreadable
    crash "read ${Num.to_str(number)}"
