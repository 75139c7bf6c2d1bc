#: error type-mismatch
#: errors 15
#@ snapshot diagnostics
condition = if "yes" then 1 else 2

branch = |flag| if flag then "one" else [2]

message = |_| crash 1

parameter : Str -> U8
parameter = |Ok(n)| n

alternative : [A U8, B Str] -> _
alternative = |tag| when tag is
    A(x) | B(x) -> x

point = { x: 1u8 }

added = { point & y: 2 }

changed = { point & x: "two" }

default = Str.to_u8("1") ?? "none"

unwrapped = "text" ?? "none"

joined = [1] + [2]

halved = 1u8 / 2

floored = 1.5f64 // 2

counted = "${1u8} items"

listed = "${[Red]} items"

rounded : I64
rounded = 1.5f64
