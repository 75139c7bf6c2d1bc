#: error duplicate-name count
#: error duplicate-tag North
#: error duplicate-name `x` is already taken
#: error duplicate-name lists `x` twice
#: error duplicate-name `Point`
#: error duplicate-name `Result`
#: error duplicate-name the parameter `a`
#@ snapshot diagnostics
bump = |count|
    count = count + 1
    count

same = |pair|
    when pair is
        (x, x) -> x
        _ -> 0

Heading : [North, South, North]
Point : { x : U8, x : U8 }
Point : (U8, U8)
Result : [Yes, No]
Both a a : (a, a)
