#: error type-mismatch Did you mean `Thursday`?
#: error type-mismatch `is_early`
#@ snapshot diagnostics
Day : [Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday]

is_early : [Monday, Tuesday, Wednesday, Thursday, Friday, Saturday] -> Bool
is_early = |day| day == Monday

today : Day
today = Thursady

check : [Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday] -> Bool
check = |day| is_early(day)
