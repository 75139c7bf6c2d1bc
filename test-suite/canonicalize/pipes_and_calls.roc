#@ snapshot canonicalize
minus = |a, b| a - b
scaler = |k| |n| k * n

piped = 10 |> minus 3 |> minus(2) |> (scaler 3) |> Boxed
members = ({ depth: 3 } |> .depth, (1, 2) |> .1, &depth({ depth: 1 }, 2))
power = 2.0 ^ 3 ^ 2
joined = |name| "a${name}b"

expect piped == Boxed(15)
expect members == (3, 2, { depth: 2 })
expect power == 512
