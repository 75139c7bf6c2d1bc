#@ snapshot parse canonicalize
Id := U8

describe = |value|
    when value is
        Number(0) | Letter('a') -> 0
        Word("one") -> 1
        Pair((first, _)) if first > 9 -> first
        Point({ x, y: 0 }) -> x
        Items([first, .. as rest, _]) -> first + Num.to_u8(List.len(rest))
        Key(@Id(number)) -> number
        Inner(On as state) -> if state == On then 2 else 3
        _ -> 4

width = |{ size ?? 8 }| size
