#@ snapshot parse canonicalize
sign = |n| if n < 0 then Below else if n == 0 then Zero else Above

checked = |n|
    half : U8
    half = n // 2
    dbg half
    expect half <= n
    if half == 0 then
        return crash("too small")
    else
        dbg(half)

expect checked(4) == 2
