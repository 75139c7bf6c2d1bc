## Hashing, as `Dict` and `Set` need it of their keys.
module [
    Hash,
    hash,
    Hasher,
    add_bytes,
    add_u8,
    add_u16,
    add_u32,
    add_u64,
    add_u128,
    complete,
    hash_bool,
    hash_i8,
    hash_i16,
    hash_i32,
    hash_i64,
    hash_i128,
    hash_dec,
    hash_str_bytes,
    hash_list,
    hash_unordered,
]

## Values that can be keys. Two that are equal must make the same calls of a hasher.
Hash implements

    ## Adds a value to a hasher.
    hash : h, a -> h where a implements Hash, h implements Hasher

## The state of a hash function.
Hasher implements

    ## Adds some bytes.
    add_bytes : h, List U8 -> h where h implements Hasher

    ## Adds a `U8`.
    add_u8 : h, U8 -> h where h implements Hasher

    ## Adds a `U16`.
    add_u16 : h, U16 -> h where h implements Hasher

    ## Adds a `U32`.
    add_u32 : h, U32 -> h where h implements Hasher

    ## Adds a `U64`.
    add_u64 : h, U64 -> h where h implements Hasher

    ## Adds a `U128`.
    add_u128 : h, U128 -> h where h implements Hasher

    ## The hash of all that has been added.
    complete : h -> U64 where h implements Hasher

## Adds 1 or 0, as a `U8`.
hash_bool : h, Bool -> h where h implements Hasher
hash_bool = |hasher, truth| add_u8(hasher, if truth then 1 else 0)

## Adds the `U8` with the same bits.
hash_i8 : h, I8 -> h where h implements Hasher
hash_i8 = |hasher, number| add_u8(hasher, Primitive.bit_cast(number))

## Adds the `U16` with the same bits.
hash_i16 : h, I16 -> h where h implements Hasher
hash_i16 = |hasher, number| add_u16(hasher, Primitive.bit_cast(number))

## Adds the `U32` with the same bits.
hash_i32 : h, I32 -> h where h implements Hasher
hash_i32 = |hasher, number| add_u32(hasher, Primitive.bit_cast(number))

## Adds the `U64` with the same bits.
hash_i64 : h, I64 -> h where h implements Hasher
hash_i64 = |hasher, number| add_u64(hasher, Primitive.bit_cast(number))

## Adds the `U128` with the same bits.
hash_i128 : h, I128 -> h where h implements Hasher
hash_i128 = |hasher, number| add_u128(hasher, Primitive.bit_cast(number))

## Adds the `U128` with the same bits.
hash_dec : h, Dec -> h where h implements Hasher
hash_dec = |hasher, number| add_u128(hasher, Primitive.bit_cast(number))

## Adds the bytes of a string, in one call.
hash_str_bytes : h, Str -> h where h implements Hasher
hash_str_bytes = |hasher, text| add_bytes(hasher, Primitive.str_to_bytes(text))

## Adds the elements in order, and no length.
hash_list : h, List a -> h where a implements Hash, h implements Hasher
hash_list = |hasher, list| List.walk(list, hasher, hash)

## Adds the sum of the elements' hashes, each made from the same hasher, so that their order does
## not count. A carry out of the sum is added back in.
hash_unordered :
    h, c, (c, U64, (U64, a -> U64) -> U64) -> h where a implements Hash, h implements Hasher
hash_unordered = |hasher, collection, walk|
    add = |total, element|
        sum = Primitive.add_wrap(total, complete(hash(hasher, element)))
        if sum < total then sum + 1 else sum
    add_u64(hasher, walk(collection, 0, add))

# Derived implementations

# The implementation for each kind of type. See `crates/mono/src/abilities.rs`.
derived = |{}| {
    u8: add_u8,
    u16: add_u16,
    u32: add_u32,
    u64: add_u64,
    u128: add_u128,
    i8: hash_i8,
    i16: hash_i16,
    i32: hash_i32,
    i64: hash_i64,
    i128: hash_i128,
    f32: hash_f32,
    f64: hash_f64,
    dec: hash_dec,
    bool: hash_bool,
    str: hash_str_bytes,
    list: hash_list,
    box: hash_parts,
    record: hash_parts,
    tuple: hash_parts,
    union: hash_union,
    wrapper: hash_parts,
    built_in: mix_custom,
}

# A float has no `Hash`, but `Amount a := Num a` may derive it and hold one.
hash_f32 : h, F32 -> h where h implements Hasher
hash_f32 = |hasher, number| add_u32(hasher, Primitive.bit_cast(number + 0))

hash_f64 : h, F64 -> h where h implements Hasher
hash_f64 = |hasher, number| add_u64(hasher, Primitive.bit_cast(number + 0))

hash_parts : h, a -> h where h implements Hasher
hash_parts = |hasher, whole| Primitive.walk_parts(whole, hasher, hash_part)

hash_part : h, Str, part -> h where part implements Hash, h implements Hasher
hash_part = |hasher, _, part| hash(hasher, part)

hash_union : h, a -> h where h implements Hasher
hash_union = |hasher, union|
    count = Primitive.tag_count(union)
    if count == 1 then
        hash_parts(hasher, union)
    else if count < 256 then
        hash_parts(add_u8(hasher, Primitive.cast(Primitive.tag_index(union))), union)
    else
        hash_parts(add_u16(hasher, Primitive.cast(Primitive.tag_index(union))), union)

# The hasher of `Dict` and `Set`

Mixer := U64
    implements [
        Hasher {
            add_bytes: mix,
            add_u8: mix,
            add_u16: mix,
            add_u32: mix,
            add_u64: mix,
            add_u128: mix,
            complete: mixed,
        },
    ]

# The state moves on first, so that a zero leaves a trace.
mix : Mixer, a -> Mixer where a implements Hash
mix = |@Mixer(state), value| @Mixer(Primitive.hash(Primitive.add_wrap(state, 1), value))

mixed : Mixer -> U64
mixed = |@Mixer(state)| state

# What `Primitive.hash` does with a type that has an implementation of its own.
mix_custom : U64, a -> U64 where a implements Hash
mix_custom = |state, value| mixed(hash(@Mixer(state), value))
