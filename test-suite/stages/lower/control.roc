#@ snapshot after-lower
module [branch, guarded, propagate, adder, apply, report]

branch : Bool, U8 -> U8
branch = |flag, n| if flag and n > 0 then n else crash("no")

guarded : [Many (List U8), One U8] -> U8
guarded = |value|
    when value is
        One(n) if n > 9 -> 9
        Many([first, ..]) -> first
        _ -> 0

propagate : Result U8 [Late] -> Result U16 [Late]
propagate = |result| Ok(Num.to_u16(result?))

adder : U8 -> (U8 -> U8)
adder = |captured| |n| n + captured

apply : (U8 -> U8) -> U8
apply = |function| function(1)

report : U8 -> U8
report = |n|
    expect n > 0
    dbg(n)
