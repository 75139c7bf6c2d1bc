# Only the last addition can overflow, so only it is checked.
#@ snapshot mono

step : U8, U8 -> U8
step = |n, bound| if n == 0 then (bound % 10) * 25 else if n < bound then (n + 1) // 2 + 1 else (n - 1) + bound
