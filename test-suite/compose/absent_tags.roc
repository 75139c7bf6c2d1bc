#: warning absent-tag
#: warnings 11
#@ snapshot diagnostics
import Loader

load : Str -> Result { kind : [File, Folder], marks : List [Hidden] } [Denied [Owner, Group]]
load = |_| Err(Denied(Owner))

deep = |name| when load(name) is
    Err(Denied(Owner | Gruop)) -> 0
    Ok({ kind: Foldr } as _whole) -> 1
    Ok({ marks: [Hiden, ..] }) -> 2
    _ -> 3

library = |items| when items |> List.first is
    Err(OutOfBounds) -> 0
    _ -> 1

imported = |name| when Loader.load(name) is
    Err(NotFuond) -> 0
    _ -> 1

unwrapped = |name| when (load(name)?).kind is
    Link -> Ok(0)
    _ -> Ok(1)

paired = |name| when (name, Str.to_u8(name)) is
    (_, Error(_)) -> 0
    _ -> 1

local = |n|
    sign : I64 -> [Minus, Plus]
    sign = |m| if m < 0 then Minus else Plus
    when sign(n) is
        Zero -> 0
        _ -> 1

Sealed a := { inside : a }

seal : U8 -> Sealed [Full]
seal = |_| @Sealed({ inside: Full })

opaque = |n| when seal(n) is
    @Sealed({ inside: Ful }) -> 0
    _ -> 1

Outcome e := [Fine]e

judge : U8 -> Outcome [Poor]
judge = |_| @Outcome(Poor)

opaque_row = |n| when judge(n) is
    @Outcome(Pour) -> 0
    _ -> 1

safe : U8 -> Result U8 []
safe = |n| Ok(n)

never_fails = |n| when safe(n) is
    Err(Overflow) -> 0
    _ -> 1

expect [deep("a"), library([1]), imported("a"), paired("1"), local(0)] == [0, 1, 1, 1, 1]
expect [opaque(0), opaque_row(0), never_fails(0)] == [1, 1, 1]
expect unwrapped("a") == Err(Denied(Owner))
