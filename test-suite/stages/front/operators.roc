#@ snapshot parse canonicalize
arithmetic = |a, b| (-a + b * 2 - a / b) ^ 2

integers = |a, b| a // b % 3

order = |a, b| (a < b, a <= b, a > b, a >= b)

logic = |a, b| !(a == b) and a != 0 or b == 1

piped = |text| text |> Str.concat("!")

defaulted = |result| result ?? 0

propagated = |result| Ok(result? + 1)

renamed = |result|
    number = result ? Failed
    Ok(number)

old_style = \result -> Ok (try Str.to_u8 result)
