## The process's surroundings. In a variable's name or value, whatever is not UTF-8 becomes U+FFFD.
module [var!, dict!, decode!, cwd!, set_cwd!, exe_path!, temp_dir!, platform!]

import Host

## The value of a variable.
var! : Str => Result Str [VarNotFound Str]
var! = |name|
    when Host.request!("Env.var", [Str.to_utf8(name)]) is
        Ok([value, ..]) -> Ok(Str.from_utf8_lossy(value))
        Ok([]) | Err(_) -> Err(VarNotFound(name))

## Every variable, in the environment's order.
dict! : {} => Dict Str Str
dict! = |{}| Dict.from_list(Host.pairs(Host.insist!("Env.dict", [])))

## The value of a variable as a number, a `Bool`, a `Str`, or a list of them with commas between.
decode! : Str => Result val [VarNotFound Str, DecodeErr DecodeError] where val implements Decoding
decode! = |name| decoded(var!(name)?)

## The working folder.
cwd! : {} => Result Host.Path [CwdUnavailable]
cwd! = |{}|
    reply = Host.request!("Env.cwd", []) ? |_| CwdUnavailable
    Ok(Host.path(ArbitraryBytes(Host.field(reply, 0))))

## Changes the working folder.
set_cwd! : Host.Path => Result {} [InvalidCwd]
set_cwd! = |path|
    Host.act!("Env.set_cwd", [Host.path_bytes(path)]) |> Result.map_err(|_| InvalidCwd)

## The absolute path of the running executable, which under `whittle run` is Whittle's own.
exe_path! : {} => Result Host.Path [ExePathUnavailable]
exe_path! = |{}|
    reply = Host.request!("Env.exe_path", []) ? |_| ExePathUnavailable
    Ok(Host.path(FromOperatingSystem(Host.field(reply, 0))))

## The folder for temporary files: `TMPDIR`, or else the system's.
temp_dir! : {} => Host.Path
temp_dir! = |{}| Host.path(FromOperatingSystem(Host.field(Host.insist!("Env.temp_dir", []), 0)))

## The processor and the operating system.
platform! :
    {} => { arch : [X86, X64, ARM, AARCH64, OTHER Str], os : [LINUX, MACOS, WINDOWS, OTHER Str] }
platform! = |{}|
    reply = Host.insist!("Env.platform", [])
    arch =
        when Str.from_utf8_lossy(Host.field(reply, 0)) is
            "x86" -> X86
            "x86_64" -> X64
            "arm" -> ARM
            "aarch64" -> AARCH64
            other -> OTHER(other)
    os =
        when Str.from_utf8_lossy(Host.field(reply, 1)) is
            "linux" -> LINUX
            "macos" -> MACOS
            "windows" -> WINDOWS
            other -> OTHER(other)
    { arch, os }

# The format of a variable, in which each value takes all the bytes that it is given

Format := {}
    implements [
        DecoderFormatting {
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
        },
    ]

decoded : Str -> Result val [DecodeErr DecodeError] where val implements Decoding
decoded = |text|
    Decode.from_bytes(Str.to_utf8(text), @Format({})) |> Result.map_err(|_| DecodeErr(TooShort))

whole : (Str -> Result val *) -> Decoder val Format
whole = |parse|
    Decode.custom(
        |bytes, _|
            when Result.map_ok(Str.from_utf8(bytes), parse) is
                Ok(Ok(value)) -> { result: Ok(value), rest: [] }
                _ -> { result: Err(TooShort), rest: bytes },
    )

u8 : Decoder U8 Format
u8 = whole(Str.to_u8)

u16 : Decoder U16 Format
u16 = whole(Str.to_u16)

u32 : Decoder U32 Format
u32 = whole(Str.to_u32)

u64 : Decoder U64 Format
u64 = whole(Str.to_u64)

u128 : Decoder U128 Format
u128 = whole(Str.to_u128)

i8 : Decoder I8 Format
i8 = whole(Str.to_i8)

i16 : Decoder I16 Format
i16 = whole(Str.to_i16)

i32 : Decoder I32 Format
i32 = whole(Str.to_i32)

i64 : Decoder I64 Format
i64 = whole(Str.to_i64)

i128 : Decoder I128 Format
i128 = whole(Str.to_i128)

f32 : Decoder F32 Format
f32 = whole(Str.to_f32)

f64 : Decoder F64 Format
f64 = whole(Str.to_f64)

dec : Decoder Dec Format
dec = whole(Str.to_dec)

bool : Decoder Bool Format
bool = whole(|text| if text == "true" or text == "false" then Ok(text == "true") else Err({}))

string : Decoder Str Format
string = whole(Ok)

list : Decoder elem Format -> Decoder (List elem) Format
list = |element|
    read = |piece| Decode.decode_with(Str.to_utf8(piece), element, @Format({})).result
    whole(|text| List.map_try(Str.split_on(text, ","), read))

record :
    state,
    (state, Str -> [Keep (Decoder state Format), Skip]),
    (state, Format -> Result val DecodeError)
    -> Decoder val Format
record = |_, _, _| whole(Err)

tuple :
    state,
    (state, U64 -> [Next (Decoder state Format), TooLong]),
    (state -> Result val DecodeError)
    -> Decoder val Format
tuple = |_, _, _| whole(Err)
