## Values as bytes, in any format.
module [
    Encoding,
    to_encoder,
    EncoderFormatting,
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
    tag,
    Encoder,
    custom,
    append_with,
    append,
    to_bytes,
]

## Values that can be written.
Encoding implements

    ## What writes a value in any format.
    to_encoder : a -> Encoder fmt where a implements Encoding, fmt implements EncoderFormatting

## A format to write in. Its value holds its options.
EncoderFormatting implements

    ## Writes a `U8`.
    u8 : U8 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a `U16`.
    u16 : U16 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a `U32`.
    u32 : U32 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a `U64`.
    u64 : U64 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a `U128`.
    u128 : U128 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `I8`.
    i8 : I8 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `I16`.
    i16 : I16 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `I32`.
    i32 : I32 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `I64`.
    i64 : I64 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `I128`.
    i128 : I128 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `F32`.
    f32 : F32 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes an `F64`.
    f64 : F64 -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a `Dec`.
    dec : Dec -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a `Bool`.
    bool : Bool -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a string.
    string : Str -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a list, given the way to write an element.
    list : List elem, (elem -> Encoder fmt) -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a record. A derived encoder gives the fields sorted by name.
    record :
        List { key : Str, value : Encoder fmt } -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a tuple.
    tuple : List (Encoder fmt) -> Encoder fmt where fmt implements EncoderFormatting

    ## Writes a tag, given its name and payloads.
    tag : Str, List (Encoder fmt) -> Encoder fmt where fmt implements EncoderFormatting

## Something to write after some bytes.
Encoder fmt := List U8, fmt -> List U8 where fmt implements EncoderFormatting

## The encoder that adds to some bytes in this way.
custom : (List U8, fmt -> List U8) -> Encoder fmt where fmt implements EncoderFormatting
custom = |write| @Encoder(write)

## Runs an encoder after some bytes.
append_with : List U8, Encoder fmt, fmt -> List U8 where fmt implements EncoderFormatting
append_with = |bytes, @Encoder(write), format| write(bytes, format)

## Writes a value after some bytes.
append : List U8, a, fmt -> List U8 where a implements Encoding, fmt implements EncoderFormatting
append = |bytes, value, format| append_with(bytes, to_encoder(value), format)

## Writes a value.
to_bytes : a, fmt -> List U8 where a implements Encoding, fmt implements EncoderFormatting
to_bytes = |value, format| append([], value, format)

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
    list: encode_list,
    record: encode_record,
    tuple: encode_tuple,
    union: encode_tag,
    wrapper: encode_wrapped,
}

encode_list : List a -> Encoder fmt where a implements Encoding, fmt implements EncoderFormatting
encode_list = |elements| list(elements, to_encoder)

encode_record : a -> Encoder fmt where fmt implements EncoderFormatting
encode_record = |whole| record(Primitive.walk_parts(whole, [], add_field))

encode_tuple : a -> Encoder fmt where fmt implements EncoderFormatting
encode_tuple = |whole| tuple(Primitive.walk_parts(whole, [], add_part))

# It waits to be run, so the encoders of a recursive value do not all exist at once.
encode_tag : a -> Encoder fmt where fmt implements EncoderFormatting
encode_tag = |whole|
    @Encoder(
        |bytes, format|
            payloads = Primitive.walk_parts(whole, [], add_part)
            append_with(bytes, tag(Primitive.tag_name(whole), payloads), format),
    )

encode_wrapped : a -> Encoder fmt where fmt implements EncoderFormatting
encode_wrapped = |whole| Primitive.walk_parts(whole, @Encoder(|bytes, _| bytes), only_part)

only_part :
    Encoder fmt, Str, part -> Encoder fmt where part implements Encoding, fmt implements EncoderFormatting
only_part = |_, _, part| to_encoder(part)

add_part :
    List (Encoder fmt), Str, part -> List (Encoder fmt) where part implements Encoding, fmt implements EncoderFormatting
add_part = |parts, _, part| Primitive.list_append(parts, to_encoder(part))

add_field :
    List { key : Str, value : Encoder fmt }, Str, part -> List { key : Str, value : Encoder fmt } where part implements Encoding, fmt implements EncoderFormatting
add_field = |fields, key, part| Primitive.list_append(fields, { key, value: to_encoder(part) })
