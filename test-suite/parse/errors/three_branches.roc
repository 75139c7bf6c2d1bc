#: error syntax not `=>`
#: error syntax closes nothing
#: error syntax named with `as`
#@ snapshot diagnostics

describe = |event, unit|
    when event is
        Click(x) => Num.to_str(x)
        Scroll(y) -> Str.concat(Num.to_str(y), unit))
        Keys([first, ..rest]) -> Str.join_with(rest, first)
        Idle -> "idle"

main = describe(Idle, "px")
