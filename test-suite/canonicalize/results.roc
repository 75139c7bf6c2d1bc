#@ snapshot canonicalize
halve : I64 -> Result I64 [Odd]
halve = |n| if n % 2 == 0 then Ok(n // 2) else Err(Odd)

suffix = |n| Ok(halve(n)? + 1)
keyword = |n| n |> try halve |> Ok
mapped = |n| Ok(halve(n) ? Halving)
default = |n| halve(n) ?? 0

expect (suffix(4), keyword(3), mapped(3), default(3)) == (Ok(3), Err(Odd), Err(Halving(Odd)), 0)
