#@ snapshot types
Reply : [Fine Str, Failed [Late, Lost, Refused U8]]

settle : Reply -> [Fine Str, Failed [Lost, Refused U8], Again]
settle = |reply|
    when reply is
        Failed(Late) -> Again
        other -> other
#       ^^^^^ other : [Failed [Lost, Refused U8], Fine Str] (without Failed Late)

(low, high) = (1u8, 9u8)

is_known = |item, items| List.contains(items, item)

depth = |nest|
    when nest is
        Core -> 0
        Shell(inner) -> 1 + depth(inner)

forgive : Result U8 [Absent]e -> Result U8 e
forgive = |result|
    when result is
        Ok(n) -> Ok(n)
        Err(Absent) -> Ok(low + high)
        Err(rest) -> Err(rest)

frame = |{ text, edge ?? "|" }| "${edge}${text}${edge}"

second = |pair| pair.1
