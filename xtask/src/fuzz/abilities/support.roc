# What every program of the check `abilities` starts with. `oracle.rs` says what each part does.

Label implements
    label : a -> Str where a implements Label

Chain a : [End, Link a (Chain a)]

Wrap a := a implements [Eq, Hash, Inspect, Encoding, Decoding, Label { label: wrap_label }]

wrap_label = |@Wrap(inner)| "w${label(inner)}"

# Only the remainder by 4 counts.
Mod := U8
    implements [
        Eq { is_eq: mod_eq },
        Hash { hash: mod_hash },
        Inspect { to_inspector: mod_inspect },
        Encoding { to_encoder: mod_encode },
        Decoding { decoder: mod_decode },
        Label { label: mod_label },
    ]

mod_eq = |@Mod(left), @Mod(right)| left % 4 == right % 4
mod_hash = |hasher, @Mod(n)| Hash.add_u32(hasher, Num.to_u32(n % 4))
mod_inspect = |@Mod(n)| Inspect.list([n % 4], List.walk, Inspect.u8)
mod_encode = |@Mod(n)| Encode.u32(Num.to_u32(n % 4))
mod_decode = Decode.custom(|bytes, fmt| Decode.decode_with(bytes, Decode.u32, fmt) |> Decode.map_result(|n| @Mod(Num.to_u8(n))))
mod_label = |@Mod(n)| Num.to_str(n)

# Its values are all equal, and it can be packed into a union's bits.
Loose := Bool implements [Eq { is_eq: loose_eq }, Hash { hash: loose_hash }, Encoding, Decoding]

loose_eq = |@Loose(_), @Loose(_)| Bool.true
loose_hash = |hasher, @Loose(_)| hasher

# Only its first element counts.
First a := (a, U8)
    implements [
        Eq { is_eq: first_eq },
        Hash { hash: first_hash },
        Inspect { to_inspector: first_inspect },
        Encoding { to_encoder: first_encode },
        Decoding { decoder: first_decode },
        Label { label: first_label },
    ]

first_eq = |@First((left, _)), @First((right, _))| left == right
first_hash = |hasher, @First((inner, _))| Hash.hash(hasher, inner)
first_inspect = |@First((inner, _))| Inspect.to_inspector(inner)
first_encode = |@First((inner, _))| Encode.to_encoder(inner)
first_decode = Decode.custom(|bytes, fmt| Decode.from_bytes_partial(bytes, fmt) |> Decode.map_result(|inner| @First((inner, 0))))
first_label = |@First((inner, _))| "f${label(inner)}"

# A hasher and a formatter that write down their calls.
Log := Str
    implements [
        Hasher { add_bytes, add_u8, add_u16, add_u32, add_u64, add_u128, complete },
        InspectFormatter {
            init: log_init,
            bool: log_bool,
            str: log_str,
            tag: log_tag,
            tuple: log_tuple,
            record: log_record,
            list: log_list,
            set: log_set,
            dict: log_dict,
            opaque: log_opaque,
            function: log_function,
            u8: log_u8,
            u16: log_u16,
            u32: log_u32,
            u64: log_u64,
            u128: log_u128,
            i8: log_i8,
            i16: log_i16,
            i32: log_i32,
            i64: log_i64,
            i128: log_i128,
            f32: log_f32,
            f64: log_f64,
            dec: log_dec,
        },
    ]

note = |@Log(text), more| @Log("${text} ${more}")
logged = |@Log(text)| text
hashed = |value| logged(Hash.hash(@Log(""), value))
inspected = |value| logged(Inspect.inspect(value))

add_bytes = |log, bytes| note(log, "bytes:${Str.from_utf8_lossy(bytes)}")
add_u8 = |log, n| note(log, "u8:${Num.to_str(n)}")
add_u16 = |log, n| note(log, "u16:${Num.to_str(n)}")
add_u32 = |log, n| note(log, "u32:${Num.to_str(n)}")
add_u64 = |log, n| note(log, "u64:${Num.to_str(n)}")
add_u128 = |log, n| note(log, "u128:${Num.to_str(n)}")
complete = |@Log(text)| Str.count_utf8_bytes(text)

word = |text| Inspect.custom(|log| note(log, text))
walked = |name, items, walk, show| Inspect.custom(|log| note(walk(items, note(log, name), |so_far, item| Inspect.apply(show(item), so_far)), "end"))
log_init = |{}| @Log("")
log_bool = |truth| word(if truth then "yes" else "no")
log_str = |text| word("str:${text}")
log_tag = |name, parts| walked(name, parts, List.walk, |part| part)
log_tuple = |parts| log_tag("tuple", parts)
log_record = |fields| walked("record", fields, List.walk, |{ key, value }| Inspect.custom(|log| Inspect.apply(value, note(log, key))))
log_list = |items, walk, show| walked("list", items, walk, show)
log_set = |items, walk, show| walked("set", items, walk, show)
log_dict = |_, _, _, _| word("dict")
log_opaque = |_| word("opaque")
log_function = |_| word("function")
log_u8 = |n| word("u8:${Num.to_str(n)}")
log_u16 = |n| word("u16:${Num.to_str(n)}")
log_u32 = |n| word("u32:${Num.to_str(n)}")
log_u64 = |n| word("u64:${Num.to_str(n)}")
log_u128 = |n| word("u128:${Num.to_str(n)}")
log_i8 = |n| word("i8:${Num.to_str(n)}")
log_i16 = |n| word("i16:${Num.to_str(n)}")
log_i32 = |n| word("i32:${Num.to_str(n)}")
log_i64 = |n| word("i64:${Num.to_str(n)}")
log_i128 = |n| word("i128:${Num.to_str(n)}")
log_f32 = |n| word("f32:${Num.to_str(n)}")
log_f64 = |n| word("f64:${Num.to_str(n)}")
log_dec = |n| word("dec:${Num.to_str(n)}")

# Each value is a byte for its member, then a byte that is the value or the number of its parts.
Bytes := {}
    implements [
        EncoderFormatting {
            bool: put_bool,
            string: put_string,
            list: put_list,
            record: put_record,
            tuple: put_tuple,
            tag: put_tag,
            u8: put_u8,
            u16: put_u16,
            u32: put_u32,
            u64: put_u64,
            u128: put_u128,
            i8: put_i8,
            i16: put_i16,
            i32: put_i32,
            i64: put_i64,
            i128: put_i128,
            f32: put_f32,
            f64: put_f64,
            dec: put_dec,
        },
        DecoderFormatting {
            bool: get_bool,
            string: get_string,
            list: get_list,
            record: get_record,
            tuple: get_tuple,
            u8: get_u8,
            u16: get_u16,
            u32: get_u32,
            u64: get_u64,
            u128: get_u128,
            i8: get_i8,
            i16: get_i16,
            i32: get_i32,
            i64: get_i64,
            i128: get_i128,
            f32: get_f32,
            f64: get_f64,
            dec: get_dec,
        },
    ]

encoded = |value| Inspect.to_str(Encode.to_bytes(value, @Bytes({})))
decoded = |bytes| Decode.from_bytes(bytes, @Bytes({}))

put = |bytes| Encode.custom(|out, _| List.concat(out, bytes))
put_all = |start, parts| Encode.custom(|out, fmt| List.walk(parts, List.concat(out, start), |so_far, part| Encode.append_with(so_far, part, fmt)))
count = |items| Num.to_u8(List.len(items))
put_bool = |truth| put([20, if truth then 1 else 0])
put_string = |text| put(List.concat_utf8([21, count(Str.to_utf8(text))], text))
put_list = |items, put_item| put_all([22, count(items)], List.map(items, put_item))
put_record = |fields| put_all([23, count(fields)], List.map(fields, |{ key, value }| put_all(Str.to_utf8(key), [value])))
put_tuple = |parts| put_all([24, count(parts)], parts)
put_tag = |name, parts| put_all(List.concat_utf8([25, count(parts)], name), parts)
put_u8 = |n| put([0, Num.to_u8(n)])
put_u16 = |n| put([1, Num.to_u8(n)])
put_u32 = |n| put([2, Num.to_u8(n)])
put_u64 = |n| put([3, Num.to_u8(n)])
put_u128 = |n| put([4, Num.to_u8(n)])
put_i8 = |n| put([5, Num.to_u8(n)])
put_i16 = |n| put([6, Num.to_u8(n)])
put_i32 = |n| put([7, Num.to_u8(n)])
put_i64 = |n| put([8, Num.to_u8(n)])
put_i128 = |n| put([9, Num.to_u8(n)])
put_f32 = |n| put([10, Num.floor(n)])
put_f64 = |n| put([11, Num.floor(n)])
put_dec = |n| put([12, Num.floor(n)])

get = |member, read_rest|
    Decode.custom(
        |bytes, fmt|
            when bytes is
                [found, n, .. as rest] if found == member -> read_rest(n, rest, fmt)
                _ -> { result: Err(TooShort), rest: bytes },
    )

get_number = |member, convert| get(member, |n, rest, _| { result: Ok(convert(n)), rest })

repeated = |times, so_far, step|
    when so_far.result is
        Ok(state) if times > 0 -> repeated(times - 1, step(state, so_far.rest), step)
        _ -> so_far

finished = |{ result, rest }, finish| { result: Result.try(result, finish), rest }

get_bool = get_number(20, |n| n == 1)
get_string = get(21, |n, rest, _| { result: Ok(Str.from_utf8_lossy(List.take_first(rest, Num.to_u64(n)))), rest: List.drop_first(rest, Num.to_u64(n)) })

get_list = |get_item|
    get(22, |n, rest, fmt| repeated(n, { result: Ok([]), rest }, |items, left| Decode.decode_with(left, get_item, fmt) |> Decode.map_result(|item| List.append(items, item))))

get_record = |start, step, finish|
    field = |state, left, fmt|
        when step(state, Str.from_utf8_lossy(List.take_first(left, 1))) is
            Keep(get_field) -> Decode.decode_with(List.drop_first(left, 1), get_field, fmt)
            Skip -> { result: Ok(state), rest: List.drop_first(left, 1) }
    get(23, |n, rest, fmt| repeated(n, { result: Ok(start), rest }, |state, left| field(state, left, fmt)) |> finished(|state| finish(state, fmt)))

get_tuple = |start, step, finish|
    element = |(state, index), left, fmt|
        when step(state, index) is
            Next(get_element) -> Decode.decode_with(left, get_element, fmt) |> Decode.map_result(|next| (next, index + 1))
            TooLong -> { result: Err(TooShort), rest: left }
    get(24, |n, rest, fmt| repeated(n, { result: Ok((start, 0)), rest }, |state, left| element(state, left, fmt)) |> finished(|(state, _)| finish(state)))

get_u8 = get_number(0, Num.int_cast)
get_u16 = get_number(1, Num.int_cast)
get_u32 = get_number(2, Num.int_cast)
get_u64 = get_number(3, Num.int_cast)
get_u128 = get_number(4, Num.int_cast)
get_i8 = get_number(5, Num.int_cast)
get_i16 = get_number(6, Num.int_cast)
get_i32 = get_number(7, Num.int_cast)
get_i64 = get_number(8, Num.int_cast)
get_i128 = get_number(9, Num.int_cast)
get_f32 = get_number(10, Num.to_frac)
get_f64 = get_number(11, Num.to_frac)
get_dec = get_number(12, Num.to_frac)
