# `?` may stand directly in a top-level `expect`, with a warning. An `Ok` goes on.
#: warning try-in-expect
#: warnings 2
module []

expect
    first = List.first(["41", "x"])?
    number = Str.to_u8(first)?
    number + 1 == 42
