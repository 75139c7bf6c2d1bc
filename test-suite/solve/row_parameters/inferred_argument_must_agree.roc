#: error type-mismatch passes through `by_alias`
# One `_` stands behind `Click` and behind `Render`, yet a `Render Str` must not get through.
Handler r : [Click]r -> [Render]r

by_alias : Handler _
by_alias = |event|
    when event is
        Click -> Render
        rest -> rest

main = by_alias(Render("twice"))
