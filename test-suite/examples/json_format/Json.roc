## Writes and reads JSON, for any type with `Encoding` or `Decoding`.
##
## | Roc | JSON |
## |---|---|
## | record | object, without the fields that write nothing |
## | list, tuple | array |
## | `Tag`, `Tag(1, 2)` | `"Tag"`, `{"Tag":[1,2]}` |
## | a value that writes nothing, an infinity or NaN | `null` |
module [Json, Position, compact, indented, strict, encode, decode]

import Scan exposing [Scanned]

## The format, with its options.
Json := { indent : U64, depth : U64, unknown_fields : [Ignore, Refuse] }
    implements [
        EncoderFormatting {
            u8: write_number,
            u16: write_number,
            u32: write_number,
            u64: write_number,
            u128: write_number,
            i8: write_number,
            i16: write_number,
            i32: write_number,
            i64: write_number,
            i128: write_number,
            f32: write_float,
            f64: write_float,
            dec: write_number,
            bool: write_bool,
            string: write_string,
            list: write_list,
            record: write_record,
            tuple: write_tuple,
            tag: write_tag,
        },
        DecoderFormatting {
            u8: read_u8,
            u16: read_u16,
            u32: read_u32,
            u64: read_u64,
            u128: read_u128,
            i8: read_i8,
            i16: read_i16,
            i32: read_i32,
            i64: read_i64,
            i128: read_i128,
            f32: read_f32,
            f64: read_f64,
            dec: read_dec,
            bool: read_bool,
            string: read_string,
            list: read_list,
            record: read_record,
            tuple: read_tuple,
        },
    ]

## A place in a text, counted from 1 and in bytes.
Position : { line : U64, column : U64 }

## Writes no white space, and ignores the fields that a record does not have.
compact : Json
compact = @Json({ indent: 0, depth: 0, unknown_fields: Ignore })

## Writes each item on a line, this many spaces deeper than what holds it.
indented : Json, U64 -> Json
indented = |@Json(options), indent| @Json({ options & indent })

## Refuses the fields that a record does not have.
strict : Json -> Json
strict = |@Json(options)| @Json({ options & unknown_fields: Refuse })

## The text of a value.
encode : a, Json -> Str where a implements Encoding
encode = |value, format| Str.from_utf8_lossy(or_null([], Encode.to_encoder(value), format))

## The value in a text. `Malformed` is not JSON, and `Unexpected` is JSON of another shape.
decode :
    List U8, Json -> Result a [Malformed Position, Unexpected Position] where a implements Decoding
decode = |text, format|
    start = Scan.space(text)
    when Scan.value(start) |> Result.map_ok(|({}, rest)| Scan.space(rest)) is
        Ok([]) ->
            (value, _) = read_item(start, Decode.decoder, format) ? |rest| Unexpected(position(text, rest))
            Ok(value)

        Ok(rest) | Err(rest) -> Err(Malformed(position(text, rest)))

position : List U8, List U8 -> Position
position = |text, rest|
    lines = List.split_on(List.drop_last(text, List.len(rest)), '\n')
    { line: List.len(lines), column: List.len(List.last(lines) ?? []) + 1 }

# Writing

write_text : Str -> Encoder Json
write_text = |text| Encode.custom(|out, _| List.concat_utf8(out, text))

write_number : Num * -> Encoder Json
write_number = |number| write_text(Num.to_str(number))

write_float : Frac * -> Encoder Json
write_float = |number| if Num.is_finite(number) then write_number(number) else write_text("null")

write_bool : Bool -> Encoder Json
write_bool = |truth| write_text(if truth then "true" else "false")

write_string : Str -> Encoder Json
write_string = |text| Encode.custom(|out, _| quoted(out, text))

quoted : List U8, Str -> List U8
quoted = |out, text| Str.walk_utf8(text, List.append(out, '"'), escaped) |> List.append('"')

escaped : List U8, U8 -> List U8
escaped = |out, byte|
    hex = |digit| if digit < 10 then '0' + digit else 'a' + digit - 10
    when byte is
        '"' | '\\' -> List.concat(out, ['\\', byte])
        '\n' -> List.concat_utf8(out, "\\n")
        '\r' -> List.concat_utf8(out, "\\r")
        '\t' -> List.concat_utf8(out, "\\t")
        _ if byte < ' ' -> List.concat(out, ['\\', 'u', '0', '0', hex(byte // 16), hex(byte % 16)])
        _ -> List.append(out, byte)

write_list : List elem, (elem -> Encoder Json) -> Encoder Json
write_list = |items, write_item|
    bracketed(('[', ']'), items, |out, item, format| Ok(or_null(out, write_item(item), format)))

write_tuple : List (Encoder Json) -> Encoder Json
write_tuple = |elements| write_list(elements, |element| element)

write_record : List { key : Str, value : Encoder Json } -> Encoder Json
write_record = |fields|
    write_field = |out, { key, value }, (@Json(options) as format)|
        named = List.concat_utf8(quoted(out, key), if options.indent == 0 then ":" else ": ")
        length = List.len(named)
        written = Encode.append_with(named, value, format)
        if List.len(written) > length then Ok(written) else Err(written)
    bracketed(('{', '}'), fields, write_field)

write_tag : Str, List (Encoder Json) -> Encoder Json
write_tag = |name, payloads|
    if List.is_empty(payloads) then
        write_string(name)
    else
        write_record([{ key: name, value: write_tuple(payloads) }])

or_null : List U8, Encoder Json, Json -> List U8
or_null = |out, encoder, format|
    length = List.len(out)
    written = Encode.append_with(out, encoder, format)
    if List.len(written) > length then written else List.concat_utf8(written, "null")

# Items with commas between them. What an item gives as `Err` is taken back.
bracketed :
    (U8, U8), List item, (List U8, item, Json -> Result (List U8) (List U8)) -> Encoder Json
bracketed = |(opening, closing), items, write_item|
    Encode.custom(
        |out, @Json(options)|
            inner = @Json({ options & depth: options.depth + 1 })
            start = List.len(out) + 1
            add = |so_far, item|
                length = List.len(so_far)
                separated = if length > start then List.append(so_far, ',') else so_far
                when write_item(new_line(separated, inner), item, inner) is
                    Ok(written) -> written
                    Err(unwanted) -> List.take_first(unwanted, length)
            filled = List.walk(items, List.append(out, opening), add)
            ended = if List.len(filled) > start then new_line(filled, @Json(options)) else filled
            List.append(ended, closing),
    )

new_line : List U8, Json -> List U8
new_line = |out, @Json({ indent, depth })|
    if indent == 0 then out else List.concat(List.append(out, '\n'), List.repeat(' ', indent * depth))

# Reading

reader : (List U8, Json -> Scanned a) -> Decoder a Json
reader = |scan|
    Decode.custom(
        |input, format|
            when scan(Scan.space(input), format) is
                Ok((value, rest)) -> { result: Ok(value), rest }
                Err(rest) -> { result: Err(TooShort), rest },
    )

# `null` is read as no bytes, just like a field that is missing.
read_item : List U8, Decoder a Json, Json -> Scanned a
read_item = |input, decoder, format|
    when input is
        ['n', 'u', 'l', 'l', .. as rest] ->
            Ok((Decode.decode_with([], decoder, format).result ? |_| input, rest))

        _ ->
            { result, rest } = Decode.decode_with(input, decoder, format)
            Ok((result ? |_| rest, rest))

read_number : (Str -> Result n [InvalidNumStr]) -> Decoder n Json
read_number = |parse|
    reader(
        |input, _|
            (text, rest) = Scan.number(input)?
            Ok((parse(text) ? |_| input, rest)),
    )

read_exact : (Str -> Result n [InvalidNumStr]) -> Decoder n Json
read_exact = |parse| read_number(|text| parse(Scan.without_exponent(text)?))

read_u8 : Decoder U8 Json
read_u8 = read_exact(Str.to_u8)

read_u16 : Decoder U16 Json
read_u16 = read_exact(Str.to_u16)

read_u32 : Decoder U32 Json
read_u32 = read_exact(Str.to_u32)

read_u64 : Decoder U64 Json
read_u64 = read_exact(Str.to_u64)

read_u128 : Decoder U128 Json
read_u128 = read_exact(Str.to_u128)

read_i8 : Decoder I8 Json
read_i8 = read_exact(Str.to_i8)

read_i16 : Decoder I16 Json
read_i16 = read_exact(Str.to_i16)

read_i32 : Decoder I32 Json
read_i32 = read_exact(Str.to_i32)

read_i64 : Decoder I64 Json
read_i64 = read_exact(Str.to_i64)

read_i128 : Decoder I128 Json
read_i128 = read_exact(Str.to_i128)

read_f32 : Decoder F32 Json
read_f32 = read_number(Str.to_f32)

read_f64 : Decoder F64 Json
read_f64 = read_number(Str.to_f64)

read_dec : Decoder Dec Json
read_dec = read_exact(Str.to_dec)

read_bool : Decoder Bool Json
read_bool = reader(
    |input, _|
        when input is
            ['t', 'r', 'u', 'e', .. as rest] -> Ok((Bool.true, rest))
            ['f', 'a', 'l', 's', 'e', .. as rest] -> Ok((Bool.false, rest))
            _ -> Err(input),
)

read_string : Decoder Str Json
read_string = reader(|input, _| Scan.string(input))

read_list : Decoder elem Json -> Decoder (List elem) Json
read_list = |element|
    reader(
        |input, format|
            add = |items, at_item|
                (item, rest) = read_item(at_item, element, format)?
                Ok((List.append(items, item), rest))
            Scan.sequence(input, ('[', ']'), [], add),
    )

read_record :
    state,
    (state, Str -> [Keep (Decoder state Json), Skip]),
    (state, Json -> Result a DecodeError)
    -> Decoder a Json
read_record = |start, step, finish|
    reader(
        |input, (@Json(options) as format)|
            field = |state, at_key|
                (name, at_value) = Scan.key(at_key)?
                when (step(state, name), options.unknown_fields) is
                    (Keep(decoder), _) -> read_item(at_value, decoder, format)
                    (Skip, Ignore) -> Ok((state, Scan.value(at_value)?.1))
                    (Skip, Refuse) -> Err(at_key)
            (filled, rest) = Scan.sequence(input, ('{', '}'), start, field)?
            Ok((finish(filled, format) ? |_| input, rest)),
    )

read_tuple :
    state,
    (state, U64 -> [Next (Decoder state Json), TooLong]),
    (state -> Result a DecodeError)
    -> Decoder a Json
read_tuple = |start, step, finish|
    reader(
        |input, format|
            element = |(state, index), at_item|
                when step(state, index) is
                    Next(decoder) ->
                        (next, after) = read_item(at_item, decoder, format)?
                        Ok(((next, index + 1), after))

                    TooLong -> Err(at_item)
            ((filled, _), rest) = Scan.sequence(input, ('[', ']'), (start, 0), element)?
            Ok((finish(filled) ? |_| input, rest)),
    )
