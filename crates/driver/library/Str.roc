## Text, held as UTF-8.
##
## A string that nothing else refers to grows in place, and a part of a string copies nothing.
## Searches compare bytes, and their matches never overlap.
module [
    Utf8Problem,
    is_empty,
    count_utf8_bytes,
    with_capacity,
    reserve,
    release_excess_capacity,
    concat,
    with_prefix,
    join_with,
    repeat,
    starts_with,
    ends_with,
    drop_prefix,
    drop_suffix,
    trim,
    trim_start,
    trim_end,
    contains,
    split_on,
    split_first,
    split_last,
    replace_each,
    replace_first,
    replace_last,
    with_ascii_lowercased,
    with_ascii_uppercased,
    caseless_ascii_equals,
    to_utf8,
    walk_utf8,
    walk_utf8_with_index,
    from_utf8,
    from_utf8_lossy,
    from_utf16,
    from_utf16_lossy,
    from_utf32,
    from_utf32_lossy,
    to_dec,
    to_f64,
    to_f32,
    to_i64,
    to_i8,
    to_u8,
    to_i16,
    to_u16,
    to_i32,
    to_u32,
    to_u64,
    to_i128,
    to_u128,
]

## What is wrong with some bytes or code units that do not spell text.
Utf8Problem : [
    InvalidStartByte,
    UnexpectedEndOfSequence,
    ExpectedContinuation,
    OverlongEncoding,
    CodepointTooLarge,
    EncodesSurrogateHalf,
]

# Size

## Whether a string is `""`.
is_empty : Str -> Bool
is_empty = |text| count_utf8_bytes(text) == 0

## The size of a string in bytes.
count_utf8_bytes : Str -> U64
count_utf8_bytes = |text| Primitive.list_len(Primitive.str_to_bytes(text))

## An empty string with room for some bytes.
with_capacity : U64 -> Str
with_capacity = |count| Primitive.str_from_bytes(Primitive.list_with_capacity(count))

## The same text, with room for some more bytes.
reserve : Str, U64 -> Str
reserve = |text, count| Primitive.str_from_bytes(Primitive.list_reserve(to_utf8(text), count))

## The same text, in storage of just its size.
release_excess_capacity : Str -> Str
release_excess_capacity = |text|
    Primitive.str_from_bytes(List.release_excess_capacity(to_utf8(text)))

# Joining

## One string, then another.
concat : Str, Str -> Str
concat = |left, right|
    bytes = Primitive.list_concat(Primitive.str_to_bytes(left), Primitive.str_to_bytes(right))
    Primitive.str_from_bytes(bytes)

## The second string, then the first.
with_prefix : Str, Str -> Str
with_prefix = |text, prefix| concat(prefix, text)

## Joins strings, with a separator between each and the next.
join_with : List Str, Str -> Str
join_with = |pieces, separator|
    gap = count_utf8_bytes(separator)
    size = List.walk(pieces, 0, |total, piece| total + count_utf8_bytes(piece) + gap)
    when pieces is
        [] -> ""
        [head, ..] ->
            start = concat(with_capacity(size), head)
            List.walk_from(pieces, 1, start, |text, piece| concat(concat(text, separator), piece))

## A string, some number of times.
repeat : Str, U64 -> Str
repeat = |text, count|
    size = count_utf8_bytes(text) * count
    repeat_into(with_capacity(size), text, size)

repeat_into : Str, Str, U64 -> Str
repeat_into = |out, text, size|
    if count_utf8_bytes(out) < size then repeat_into(concat(out, text), text, size) else out

# Parts

# The bytes from one index up to another, both of which lie between characters.
between : Str, U64, U64 -> Str
between = |text, start, end|
    size = Primitive.sub_wrap(end, start)
    Primitive.str_from_bytes(Primitive.list_slice(Primitive.str_to_bytes(text), start, size))

from_byte : Str, U64 -> Str
from_byte = |text, start| between(text, start, count_utf8_bytes(text))

## Whether a string starts with another.
starts_with : Str, Str -> Bool
starts_with = |text, prefix| List.starts_with(to_utf8(text), to_utf8(prefix))

## Whether a string ends with another.
ends_with : Str, Str -> Bool
ends_with = |text, suffix| List.ends_with(to_utf8(text), to_utf8(suffix))

## Removes a prefix once, if it is there.
drop_prefix : Str, Str -> Str
drop_prefix = |text, prefix|
    if starts_with(text, prefix) then from_byte(text, count_utf8_bytes(prefix)) else text

## Removes a suffix once, if it is there.
drop_suffix : Str, Str -> Str
drop_suffix = |text, suffix|
    if ends_with(text, suffix) then
        between(text, 0, count_utf8_bytes(text) - count_utf8_bytes(suffix))
    else
        text

## Removes Unicode white space, and the marks U+200E and U+200F, from both ends.
trim : Str -> Str
trim = |text| trim_end(trim_start(text))

## Trims the start only.
trim_start : Str -> Str
trim_start = |text| from_byte(text, Primitive.str_leading_space(text))

## Trims the end only.
trim_end : Str -> Str
trim_end = |text| between(text, 0, count_utf8_bytes(text) - Primitive.str_trailing_space(text))

# Searching

## Whether the second string occurs in the first.
contains : Str, Str -> Bool
contains = |text, part| Primitive.str_find(text, part, 0) != Num.max_u64

## The pieces between the occurrences of a delimiter. Empty pieces are kept, and an empty delimiter
## gives the string whole.
split_on : Str, Str -> List Str
split_on = |text, delimiter|
    if is_empty(delimiter) then [text] else split_into([], text, 0, delimiter)

split_into : List Str, Str, U64, Str -> List Str
split_into = |pieces, text, start, delimiter|
    found = Primitive.str_find(text, delimiter, start)
    end = Num.min(found, count_utf8_bytes(text))
    longer = Primitive.list_append(pieces, between(text, start, end))
    if found == Num.max_u64 then
        longer
    else
        split_into(longer, text, end + count_utf8_bytes(delimiter), delimiter)

## The parts around the first occurrence of a delimiter. An empty one occurs at the start.
split_first : Str, Str -> Result { before : Str, after : Str } [NotFound]
split_first = |text, delimiter| around(text, delimiter, Primitive.str_find(text, delimiter, 0))

## The parts around the last occurrence of a delimiter. An empty one occurs at the end.
split_last : Str, Str -> Result { before : Str, after : Str } [NotFound]
split_last = |text, delimiter| around(text, delimiter, Primitive.str_find_last(text, delimiter))

around : Str, Str, U64 -> Result { before : Str, after : Str } [NotFound]
around = |text, delimiter, found|
    if found == Num.max_u64 then
        Err(NotFound)
    else
        after = from_byte(text, found + count_utf8_bytes(delimiter))
        Ok({ before: between(text, 0, found), after })

## Replaces each occurrence of the second string with the third. An empty one replaces nothing.
replace_each : Str, Str, Str -> Str
replace_each = |text, old, new| join_with(split_on(text, old), new)

## Replaces the first occurrence of the second string with the third.
replace_first : Str, Str, Str -> Str
replace_first = |text, old, new|
    when split_first(text, old) is
        Ok({ before, after }) -> "${before}${new}${after}"
        Err(NotFound) -> text

## Replaces the last occurrence of the second string with the third.
replace_last : Str, Str, Str -> Str
replace_last = |text, old, new|
    when split_last(text, old) is
        Ok({ before, after }) -> "${before}${new}${after}"
        Err(NotFound) -> text

# Case

## Turns `A` to `Z` into small letters, and leaves the rest.
with_ascii_lowercased : Str -> Str
with_ascii_lowercased = |text| with_case_flipped(text, 'A', 'Z')

## Turns `a` to `z` into capitals, and leaves the rest.
with_ascii_uppercased : Str -> Str
with_ascii_uppercased = |text| with_case_flipped(text, 'a', 'z')

with_case_flipped : Str, U8, U8 -> Str
with_case_flipped = |text, low, high|
    flip = |byte| if low <= byte and byte <= high then Primitive.bit_xor(byte, 0x20) else byte
    Primitive.str_from_bytes(List.map(to_utf8(text), flip))

## Whether two strings are equal but for the case of `A` to `Z`.
caseless_ascii_equals : Str, Str -> Bool
caseless_ascii_equals = |left, right|
    count_utf8_bytes(left)
    == count_utf8_bytes(right)
    and with_ascii_lowercased(left)
    == with_ascii_lowercased(right)

# Encodings

## The bytes of a string.
to_utf8 : Str -> List U8
to_utf8 = |text| Primitive.str_to_bytes(text)

## Folds the bytes of a string into a state.
walk_utf8 : Str, state, (state, U8 -> state) -> state
walk_utf8 = |text, state, step| List.walk(to_utf8(text), state, step)

## Folds the bytes of a string into a state, each with its index.
walk_utf8_with_index : Str, state, (state, U8, U64 -> state) -> state
walk_utf8_with_index = |text, state, step| List.walk_with_index(to_utf8(text), state, step)

## Decodes UTF-8, or says where the first bad sequence starts.
from_utf8 : List U8 -> Result Str [BadUtf8 { problem : Utf8Problem, index : U64 }]
from_utf8 = |bytes|
    when Primitive.utf8_check(bytes) is
        (_, 0) -> Ok(Primitive.str_from_bytes(bytes))
        (index, position) -> Err(BadUtf8({ problem: problem_at(position), index }))

problem_at : U8 -> Utf8Problem
problem_at = |position|
    when position is
        1 -> InvalidStartByte
        2 -> UnexpectedEndOfSequence
        3 -> ExpectedContinuation
        4 -> OverlongEncoding
        5 -> CodepointTooLarge
        _ -> EncodesSurrogateHalf

## Decodes UTF-8, with one U+FFFD for each bad sequence.
from_utf8_lossy : List U8 -> Str
from_utf8_lossy = |bytes|
    when Primitive.utf8_check(bytes) is
        (_, 0) -> Primitive.str_from_bytes(bytes)
        _ -> Primitive.utf8_repair(bytes)

## Decodes UTF-16, or gives the index of the first surrogate without a partner.
from_utf16 : List U16 -> Result Str [BadUtf16 { problem : Utf8Problem, index : U64 }]
from_utf16 = |units|
    when decode_utf16([], units, 0, Num.max_u64) is
        (text, index) if index == Num.max_u64 -> Ok(text)
        (_, index) -> Err(BadUtf16({ problem: EncodesSurrogateHalf, index }))

## Decodes UTF-16, with U+FFFD for each surrogate without a partner.
from_utf16_lossy : List U16 -> Str
from_utf16_lossy = |units| decode_utf16([], units, 0, Num.max_u64).0

# Gives the repaired text, and the index of the first repair.
decode_utf16 : List U8, List U16, U64, U64 -> (Str, U64)
decode_utf16 = |bytes, units, index, repaired|
    when List.drop_first(units, index) is
        [] -> (Primitive.str_from_bytes(bytes), repaired)
        # The top six bits tell a high surrogate and a low one.
        [high, low, ..] if high // 0x400 == 0x36 and low // 0x400 == 0x37 ->
            code = 0x1_0000 + Num.to_u32(high % 0x400) * 0x400 + Num.to_u32(low % 0x400)
            decode_utf16(append_code_point(bytes, code), units, index + 2, repaired)

        [unit, ..] ->
            code = Num.to_u32(unit)
            earliest = if is_scalar(code) then repaired else Num.min(repaired, index)
            decode_utf16(append_code_point(bytes, code), units, index + 1, earliest)

## Decodes code points, or gives the index of the first that is a surrogate or too large.
from_utf32 : List U32 -> Result Str [BadUtf32 { problem : Utf8Problem, index : U64 }]
from_utf32 = |codes|
    when List.find_first_index(codes, |code| !is_scalar(code)) is
        Err(NotFound) -> Ok(from_utf32_lossy(codes))
        Ok(index) ->
            is_large = Primitive.list_get(codes, index) > 0x10_ffff
            problem = if is_large then CodepointTooLarge else EncodesSurrogateHalf
            Err(BadUtf32({ problem, index }))

## Decodes code points, with U+FFFD for each that is a surrogate or too large.
from_utf32_lossy : List U32 -> Str
from_utf32_lossy = |codes| Primitive.str_from_bytes(List.walk(codes, [], append_code_point))

is_scalar : U32 -> Bool
is_scalar = |code| code < 0xd800 or (0xdfff < code and code <= 0x10_ffff)

append_code_point : List U8, U32 -> List U8
append_code_point = |bytes, given|
    code = if is_scalar(given) then given else 0xfffd
    (marker, continuations) =
        if code < 0x80 then
            (0, 0)
        else if code < 0x800 then
            (0xc0, 1)
        else if code < 0x1_0000 then
            (0xe0, 2)
        else
            (0xf0, 3)
    leading = marker + Num.to_u8(Num.shift_right_zf_by(code, 6 * continuations))
    append_continuations(List.append(bytes, leading), code, continuations)

append_continuations : List U8, U32, U8 -> List U8
append_continuations = |bytes, code, count|
    if count == 0 then
        bytes
    else
        byte = 0x80 + Num.to_u8(Num.shift_right_zf_by(code, 6 * (count - 1)) % 0x40)
        append_continuations(List.append(bytes, byte), code, count - 1)

# Numbers. No white space is allowed.

## Reads a `Dec`: an optional `-`, then digits with an optional point and at most 18 places.
to_dec : Str -> Result Dec [InvalidNumStr]
to_dec = |text| parsed(Primitive.parse_dec(text))

## Reads an `F64`. It may have a sign, `_` between digits, an exponent or `0x`, or be `inf`,
## `infinity` or `nan` in any case. One that is too large is an infinity.
to_f64 : Str -> Result F64 [InvalidNumStr]
to_f64 = |text| parsed(Primitive.parse_f64(text))

## Reads an `F32`, written as for `to_f64`.
to_f32 : Str -> Result F32 [InvalidNumStr]
to_f32 = |text| parsed(Primitive.parse_f32(text))

## Reads an `I64`. It may have a sign, then `0x`, `0o` or `0b`, and `_` between digits.
to_i64 : Str -> Result I64 [InvalidNumStr]
to_i64 = |text| to_integer(text, 0)

## Reads an `I8`, written as for `to_i64`.
to_i8 : Str -> Result I8 [InvalidNumStr]
to_i8 = |text| to_integer(text, 0)

## Reads a `U8`, written as for `to_i64`.
to_u8 : Str -> Result U8 [InvalidNumStr]
to_u8 = |text| to_integer(text, 0)

## Reads an `I16`, written as for `to_i64`.
to_i16 : Str -> Result I16 [InvalidNumStr]
to_i16 = |text| to_integer(text, 0)

## Reads a `U16`, written as for `to_i64`.
to_u16 : Str -> Result U16 [InvalidNumStr]
to_u16 = |text| to_integer(text, 0)

## Reads an `I32`, written as for `to_i64`.
to_i32 : Str -> Result I32 [InvalidNumStr]
to_i32 = |text| to_integer(text, 0)

## Reads a `U32`, written as for `to_i64`.
to_u32 : Str -> Result U32 [InvalidNumStr]
to_u32 = |text| to_integer(text, 0)

## Reads a `U64`, written as for `to_i64`.
to_u64 : Str -> Result U64 [InvalidNumStr]
to_u64 = |text| to_integer(text, 0)

## Reads an `I128`, written as for `to_i64`.
to_i128 : Str -> Result I128 [InvalidNumStr]
to_i128 = |text| to_integer(text, 0)

## Reads a `U128`, written as for `to_i64`.
to_u128 : Str -> Result U128 [InvalidNumStr]
to_u128 = |text| to_integer(text, 0)

# The second argument is there for its type.
to_integer : Str, Int a -> Result (Int a) [InvalidNumStr]
to_integer = |text, example|
    (bits, is_valid) =
        Primitive.parse_integer(text, Primitive.bit_width(example), Primitive.is_signed(example))
    parsed((Primitive.cast(bits), is_valid))

parsed : (a, Bool) -> Result a [InvalidNumStr]
parsed = |(number, is_valid)| if is_valid then Ok(number) else Err(InvalidNumStr)
