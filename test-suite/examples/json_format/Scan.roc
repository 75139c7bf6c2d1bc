## The tokens of JSON, as RFC 8259 has them. Each function starts at its token, and on failure
## gives the input from the byte that is wrong.
module [Scanned, space, number, string, sequence, key, value, without_exponent]

## What was read, and the input after it.
Scanned a : Result (a, List U8) (List U8)

## The input after any white space.
space : List U8 -> List U8
space = |input|
    when input is
        [' ', .. as rest] | ['\n', .. as rest] | ['\r', .. as rest] | ['\t', .. as rest] -> space(rest)
        _ -> input

# Numbers

## The text of a number.
number : List U8 -> Scanned Str
number = |input|
    unsigned = if List.first(input) == Ok('-') then List.drop_first(input, 1) else input
    after_whole =
        when unsigned is
            ['0', .. as after] -> after
            _ -> digits(unsigned)?
    after_fraction =
        when after_whole is
            ['.', .. as after] -> digits(after)?
            _ -> after_whole
    rest =
        when after_fraction is
            ['e', .. as after] | ['E', .. as after] -> exponent(after)?
            _ -> after_fraction
    Ok((Str.from_utf8_lossy(List.drop_last(input, List.len(rest))), rest))

exponent : List U8 -> Result (List U8) (List U8)
exponent = |input|
    when input is
        ['+', .. as rest] | ['-', .. as rest] -> digits(rest)
        _ -> digits(input)

digits : List U8 -> Result (List U8) (List U8)
digits = |input|
    when List.find_first_index(input, |byte| byte < '0' or byte > '9') ?? List.len(input) is
        0 -> Err(input)
        count -> Ok(List.drop_first(input, count))

## The text of a number, with the point moved to where its exponent puts it.
without_exponent : Str -> Result Str [InvalidNumStr]
without_exponent = |text|
    when Str.split_on(Str.with_ascii_lowercased(text), "e") is
        [mantissa, power] ->
            sign = if Str.starts_with(mantissa, "-") then "-" else ""
            unsigned = Str.drop_prefix(mantissa, "-")
            { before, after } = Str.split_first(unsigned, ".") ?? { before: unsigned, after: "" }
            shift = Num.to_i64(Str.to_i8(power)?)
            zeros = Str.repeat("0", Num.to_u64(Num.abs(shift)))
            padded = if shift < 0 then "${zeros}${before}${after}" else "${before}${after}${zeros}"
            point = Str.count_utf8_bytes(before) + Num.to_u64(Num.max(shift, 0))
            { before: whole, others } = List.split_at(Str.to_utf8(padded), point)
            kept = List.find_last_index(others, |digit| digit != '0') |> Result.map_ok(|at| at + 1)
            fraction = Str.from_utf8_lossy(List.take_first(others, kept ?? 0))
            point_and_fraction = if fraction == "" then "" else ".${fraction}"
            Ok("${sign}${Str.from_utf8_lossy(whole)}${point_and_fraction}")

        _ -> Ok(text)

# Strings

## The contents of a string.
string : List U8 -> Scanned Str
string = |input|
    when input is
        ['"', .. as inside] ->
            (bytes, rest) = contents(inside, [])?
            text = Str.from_utf8(bytes) ? |_| input
            Ok((text, rest))

        _ -> Err(input)

contents : List U8, List U8 -> Scanned (List U8)
contents = |input, so_far|
    when input is
        ['"', .. as rest] -> Ok((so_far, rest))
        ['\\', 'u', ..] ->
            (character, rest) = code_units(input)?
            contents(rest, List.concat_utf8(so_far, character))

        ['\\', letter, .. as rest] ->
            byte = unescaped(letter) ? |NoEscape| input
            contents(rest, List.append(so_far, byte))

        [byte, .. as rest] if byte >= ' ' -> contents(rest, List.append(so_far, byte))
        _ -> Err(input)

unescaped : U8 -> Result U8 [NoEscape]
unescaped = |letter|
    when letter is
        '"' | '\\' | '/' -> Ok(letter)
        'b' -> Ok(8)
        'f' -> Ok(12)
        'n' -> Ok('\n')
        'r' -> Ok('\r')
        't' -> Ok('\t')
        _ -> Err(NoEscape)

# One `\u` escape, or the two of a surrogate pair.
code_units : List U8 -> Scanned Str
code_units = |input|
    (first, after) = code_unit(input)?
    if 0xd800 <= first and first < 0xdc00 then
        (second, rest) = code_unit(after)?
        Ok((Str.from_utf16([first, second]) ? |_| input, rest))
    else
        Ok((Str.from_utf16([first]) ? |_| input, after))

code_unit : List U8 -> Scanned U16
code_unit = |input|
    when input is
        ['\\', 'u', a, b, c, d, .. as rest] if !List.contains([a, b, c, d], '_') ->
            Ok((Str.to_u16(Str.from_utf8_lossy(['0', 'x', a, b, c, d])) ? |_| input, rest))

        _ -> Err(input)

# Arrays and objects

## Folds the items between two brackets into a state. `item` starts after any white space.
sequence : List U8, (U8, U8), state, (state, List U8 -> Scanned state) -> Scanned state
sequence = |input, (opening, closing), start, item|
    more = |state, at_item|
        (next, after) = item(state, at_item)?
        when space(after) is
            [',', .. as rest] -> more(next, space(rest))
            [byte, .. as rest] if byte == closing -> Ok((next, rest))
            wrong -> Err(wrong)
    when input is
        [byte, .. as inside] if byte == opening ->
            when space(inside) is
                [first, .. as rest] if first == closing -> Ok((start, rest))
                at_first -> more(start, at_first)

        _ -> Err(input)

## The name of a field, with its colon and the white space after that.
key : List U8 -> Scanned Str
key = |input|
    (name, after) = string(input)?
    when space(after) is
        [':', .. as rest] -> Ok((name, space(rest)))
        wrong -> Err(wrong)

## Passes over any value.
value : List U8 -> Scanned {}
value = |input| nested(input, 0)

deepest : U64
deepest = 500

nested : List U8, U64 -> Scanned {}
nested = |input, depth|
    inner = |at_item| nested(at_item, depth + 1)
    when input is
        _ if depth > deepest -> Err(input)
        ['n', 'u', 'l', 'l', .. as rest] | ['t', 'r', 'u', 'e', .. as rest] -> Ok(({}, rest))
        ['f', 'a', 'l', 's', 'e', .. as rest] -> Ok(({}, rest))
        ['"', ..] -> Ok(({}, string(input)?.1))
        ['[', ..] -> sequence(input, ('[', ']'), {}, |{}, at_item| inner(at_item))
        ['{', ..] -> sequence(input, ('{', '}'), {}, |{}, at_key| inner(key(at_key)?.1))
        _ -> Ok(({}, number(input)?.1))
