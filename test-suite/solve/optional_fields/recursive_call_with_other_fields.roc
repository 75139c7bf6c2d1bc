# A call of itself may give a field that its caller left out.
digits : { number : U32, seen ?? U8 } -> Result U8 _
digits = |{ number, seen ?? 0 }|
    if number < 10 then Ok(seen + 1) else digits({ number: number // 10, seen: seen + 1 })

expect digits({ number: 4096 }) == Ok(4)

local = |start|
    count : { left : U8, steps ?? U8 } -> U8
    count = |{ left, steps ?? 0 }| if left == 0 then steps else count({ left: left - 1, steps: steps + 1 })
    count({ left: start })

expect local(3) == 3
