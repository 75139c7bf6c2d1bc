## Values from bytes, in any format.
module [
    Decoding,
    decoder,
    DecoderFormatting,
    u8,
    u16,
    u32,
    u64,
    u128,
    i8,
    i16,
    i32,
    i64,
    i128,
    f32,
    f64,
    dec,
    bool,
    string,
    list,
    record,
    tuple,
    Decoder,
    DecodeError,
    DecodeResult,
    custom,
    decode_with,
    from_bytes_partial,
    from_bytes,
    map_result,
]

## Values that can be read.
Decoding implements

    ## What reads a value in any format.
    decoder : Decoder a fmt where a implements Decoding, fmt implements DecoderFormatting

## A format to read. Its value holds its options.
DecoderFormatting implements

    ## Reads a `U8`.
    u8 : Decoder U8 fmt where fmt implements DecoderFormatting

    ## Reads a `U16`.
    u16 : Decoder U16 fmt where fmt implements DecoderFormatting

    ## Reads a `U32`.
    u32 : Decoder U32 fmt where fmt implements DecoderFormatting

    ## Reads a `U64`.
    u64 : Decoder U64 fmt where fmt implements DecoderFormatting

    ## Reads a `U128`.
    u128 : Decoder U128 fmt where fmt implements DecoderFormatting

    ## Reads an `I8`.
    i8 : Decoder I8 fmt where fmt implements DecoderFormatting

    ## Reads an `I16`.
    i16 : Decoder I16 fmt where fmt implements DecoderFormatting

    ## Reads an `I32`.
    i32 : Decoder I32 fmt where fmt implements DecoderFormatting

    ## Reads an `I64`.
    i64 : Decoder I64 fmt where fmt implements DecoderFormatting

    ## Reads an `I128`.
    i128 : Decoder I128 fmt where fmt implements DecoderFormatting

    ## Reads an `F32`.
    f32 : Decoder F32 fmt where fmt implements DecoderFormatting

    ## Reads an `F64`.
    f64 : Decoder F64 fmt where fmt implements DecoderFormatting

    ## Reads a `Dec`.
    dec : Decoder Dec fmt where fmt implements DecoderFormatting

    ## Reads a `Bool`.
    bool : Decoder Bool fmt where fmt implements DecoderFormatting

    ## Reads a string.
    string : Decoder Str fmt where fmt implements DecoderFormatting

    ## Reads a list, given the way to read an element.
    list : Decoder elem fmt -> Decoder (List elem) fmt where fmt implements DecoderFormatting

    ## Reads a record into a state, by a step for the name of each field, and then finishes it.
    record :
        state,
        (state, Str -> [Keep (Decoder state fmt), Skip]),
        (state, fmt -> Result a DecodeError)
        -> Decoder a fmt where fmt implements DecoderFormatting

    ## Reads a tuple into a state, by a step for each index from 0, and then finishes it.
    tuple :
        state,
        (state, U64 -> [Next (Decoder state fmt), TooLong]),
        (state -> Result a DecodeError)
        -> Decoder a fmt where fmt implements DecoderFormatting

## A way to read a value from the start of some bytes.
Decoder a fmt := List U8, fmt -> DecodeResult a where fmt implements DecoderFormatting

## Why a value could not be read.
DecodeError : [TooShort]

## What a decoder read, and the bytes that it left.
DecodeResult a : { result : Result a DecodeError, rest : List U8 }

## The decoder that reads in this way.
custom : (List U8, fmt -> DecodeResult a) -> Decoder a fmt where fmt implements DecoderFormatting
custom = |read| @Decoder(read)

## Runs a decoder on some bytes.
decode_with : List U8, Decoder a fmt, fmt -> DecodeResult a where fmt implements DecoderFormatting
decode_with = |bytes, @Decoder(read), format| read(bytes, format)

## Reads a value from the start of some bytes.
from_bytes_partial :
    List U8, fmt -> DecodeResult a where a implements Decoding, fmt implements DecoderFormatting
from_bytes_partial = |bytes, format| decode_with(bytes, decoder, format)

## Reads a value from all of some bytes. If any are left the error is `Leftover`, even after a
## failure.
from_bytes :
    List U8, fmt -> Result a [Leftover (List U8), TooShort] where a implements Decoding, fmt implements DecoderFormatting
from_bytes = |bytes, format|
    when from_bytes_partial(bytes, format) is
        { result: Ok(value), rest: [] } -> Ok(value)
        { result: Err(TooShort), rest: [] } -> Err(TooShort)
        { rest } -> Err(Leftover(rest))

## Transforms what was read.
map_result : DecodeResult a, (a -> b) -> DecodeResult b
map_result = |{ result, rest }, transform|
    when result is
        Ok(value) -> { result: Ok(transform(value)), rest }
        Err(TooShort) -> { result: Err(TooShort), rest }

# Derived implementations

# The implementation for each kind of type. See `crates/mono/src/abilities.rs`.
derived = |{}| {
    u8,
    u16,
    u32,
    u64,
    u128,
    i8,
    i16,
    i32,
    i64,
    i128,
    f32,
    f64,
    dec,
    bool,
    str: string,
    list: decode_list,
    record: decode_record,
    tuple: decode_tuple,
    wrapper: decode_wrapped,
}

decode_list : Decoder (List a) fmt where a implements Decoding, fmt implements DecoderFormatting
decode_list = @Decoder(|bytes, format| decode_with(bytes, list(decoder), format))

# A field that never came is read from no bytes, which is how it can be optional.
decode_record : Decoder a fmt where fmt implements DecoderFormatting
decode_record =
    @Decoder(
        |bytes, format|
            witness : List a
            witness = []
            parts = Primitive.walk_types(witness, [], add_part)
            count = Primitive.list_len(parts)
            step = |filled, name|
                when find(parts, Primitive.str_to_bytes(name), 0, count) is
                    Ok(index) -> Keep(filler(parts, index, filled))
                    Err(NotFound) -> Skip
            finish = |filled, options|
                from_nothing = |{ read }| read([], options).result
                complete(filled, count, |index| from_nothing(Primitive.list_get(parts, index)))
            decode_with(bytes, record(Nothing, step, finish), format),
    )

decode_tuple : Decoder a fmt where fmt implements DecoderFormatting
decode_tuple =
    @Decoder(
        |bytes, format|
            witness : List a
            witness = []
            parts = Primitive.walk_types(witness, [], add_part)
            count = Primitive.list_len(parts)
            step = |filled, index|
                if index < count then Next(filler(parts, index, filled)) else TooLong
            finish = |filled| complete(filled, count, |_| Err(TooShort))
            decode_with(bytes, tuple(Nothing, step, finish), format),
    )

decode_wrapped : Decoder a fmt where fmt implements DecoderFormatting
decode_wrapped =
    @Decoder(
        |bytes, format|
            witness : List a
            witness = []
            { read } = Primitive.list_get(Primitive.walk_types(witness, [], add_part), 0)
            map_result(read(bytes, format), |slot| Primitive.assemble([slot], take_slot)),
    )

# The value of one part, whatever its type. All function values are stored alike, so a function
# that returns the part can pass for this one until `take_slot` calls it at its own type.
Slot : {} -> {}

# The state of a record or tuple: the slots that have been filled, by index, latest first.
Filled : [Nothing, Filled U64 Slot Filled]

# A field or an element.
Part fmt : { name : List U8, read : List U8, fmt -> DecodeResult Slot }

add_part :
    List (Part fmt), Str, List part -> List (Part fmt) where part implements Decoding, fmt implements DecoderFormatting
add_part = |parts, name, _|
    to_slot : part -> Slot
    to_slot = |value| Primitive.reinterpret(|{}| value)
    read = |bytes, format| map_result(from_bytes_partial(bytes, format), to_slot)
    Primitive.list_append(parts, { name: Primitive.str_to_bytes(name), read })

take_slot : List Slot, U64 -> part
take_slot = |slots, index|
    give : {} -> part
    give = Primitive.reinterpret(Primitive.list_get(slots, index))
    give({})

filler : List (Part fmt), U64, Filled -> Decoder Filled fmt where fmt implements DecoderFormatting
filler = |parts, index, filled|
    { read } = Primitive.list_get(parts, index)
    @Decoder(|bytes, format| map_result(read(bytes, format), |slot| Filled(index, slot, filled)))

complete : Filled, U64, (U64 -> Result Slot DecodeError) -> Result a DecodeError
complete = |filled, count, make_up|
    add = |slots, latest|
        when latest is
            Ok(slot) -> Ok(Primitive.list_append(slots, slot))
            Err(Empty) -> Ok(Primitive.list_append(slots, make_up(Primitive.list_len(slots))?))
    all = List.walk_try(arrange(filled, List.repeat(Err(Empty), count)), [], add)?
    Ok(Primitive.assemble(all, take_slot))

arrange : Filled, List (Result Slot [Empty]) -> List (Result Slot [Empty])
arrange = |filled, slots|
    when filled is
        Nothing -> slots
        Filled(index, slot, earlier) ->
            when Primitive.list_get(slots, index) is
                Ok(_) -> arrange(earlier, slots)
                Err(Empty) -> arrange(earlier, Primitive.list_set(slots, index, Ok(slot)))

# A binary search, since fields are sorted by the bytes of their names.
find : List (Part fmt), List U8, U64, U64 -> Result U64 [NotFound]
find = |parts, name, start, end|
    middle = (start + end) // 2
    if start == end then
        Err(NotFound)
    else
        when order(name, Primitive.list_get(parts, middle).name) is
            EQ -> Ok(middle)
            LT -> find(parts, name, start, middle)
            GT -> find(parts, name, middle + 1, end)

order : List U8, List U8 -> [LT, EQ, GT]
order = |left, right|
    when (left, right) is
        ([], []) -> EQ
        ([], _) -> LT
        (_, []) -> GT
        ([one, .. as after_one], [other, .. as after_other]) ->
            if one == other then order(after_one, after_other) else if one < other then LT else GT
