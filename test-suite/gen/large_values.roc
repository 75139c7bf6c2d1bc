# Values too large for registers live in memory, and must still behave as values.

Row : (Str, Str, Str, Str, Str, Str)

Large : { count : U64, top : Row, middle : Row, bottom : Row }

row : Str -> Row
row = |text| (text, "b", "c", "d", "e", Str.concat(text, "!"))

large : U64 -> Large
large = |count| { count, top: row(Num.to_str(count)), middle: row("m"), bottom: row("z") }

# The old count is read after the record that held it has been replaced.
previous : Large, U64, U64 -> U64
previous = |record, last, left|
    if left == 0 then last else previous({ record & count: record.count + 1 }, record.count, left - 1)

swap : Large, Large, U64 -> (U64, U64)
swap = |first, second, left|
    if left == 0 then (first.count, second.count) else swap(second, first, left - 1)

ping : Large, U64 -> Result Large [Odd Large]
ping = |record, left|
    if left == 0 then Ok(record) else pong({ record & top: record.bottom, bottom: record.top }, left - 1)

pong : Large, U64 -> Result Large [Odd Large]
pong = |record, left|
    if left == 0 then Err(Odd(record)) else ping({ record & count: record.count + 1 }, left - 1)

expect previous(large(10), 0, 5) == 14

expect swap(large(1), large(2), 7) == (2, 1)

expect
    when ping(large(0), 1001) is
        Err(Odd({ count, top, bottom })) -> (count, top.0, bottom.5) == (500, "z", "0!")
        Ok(_) -> Bool.false

expect
    counts = List.map([1, 2, 3], large) |> List.reverse |> List.map(.count)
    counts == [3, 2, 1]
