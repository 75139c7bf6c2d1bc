# An ability is asked of the type at a use, which may have it though the matched type does not.
module []

import Tape exposing [calls_for]
import Tick exposing [write]

Job : [Call (U8 -> U8), Idle, Wait U16]

log : Job -> Str
log = |job|
    when job is
        Call(_) -> "call"
        plain -> "${write(plain)} ${calls_for(plain)}"

is_idle : Job -> Bool
is_idle = |job|
    when job is
        Call(_) -> Bool.false
        plain -> Bool.is_eq(plain, Idle)

expect log(Idle) == "<'4:Idle> u8:0"
expect log(Wait(7)) == "<'4:Wait7u16;> u8:1 u16:7"
expect log(Call(|n| n)) == "call"
expect is_idle(Idle) and !is_idle(Wait(1))
