# Arithmetic and branches on constants fold, but an overflow is left to happen, even if unused.
#: crashes overflow
#: warning unused thrown away
#@ snapshot mono

limit = 250u8

main =
    step = if limit > 100 then 2 * 5 else 0
    _unused = limit + step
    step
