#: type pass : U8 -> [Err [Failed Cause, Zero], Ok U8]
Cause : [Late, Lost]

attempt : U8 -> Result U8 [Failed Cause]
attempt = |n| if n > 9 then Err(Failed(Late)) else Ok(n)

pass = |n|
    value = attempt(n)?
    if value == 0 then Err(Zero) else Ok(value)

expect pass(10) == Err(Failed(Late))
