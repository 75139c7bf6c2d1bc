## A field that may be missing or `null`.
module [Option, some, none, get]

## A value or none. None writes no bytes, and is what no bytes are read as.
Option a := [Some a, None]
    implements [Eq, Inspect, Encoding { to_encoder: write }, Decoding { decoder: read }]

some : a -> Option a
some = |value| @Option(Some(value))

none : {} -> Option *
none = |{}| @Option(None)

get : Option a -> Result a [Missing]
get = |@Option(option)|
    when option is
        Some(value) -> Ok(value)
        None -> Err(Missing)

write : Option a -> Encoder fmt where a implements Encoding, fmt implements EncoderFormatting
write = |@Option(option)|
    when option is
        Some(value) -> Encode.to_encoder(value)
        None -> Encode.custom(|bytes, _| bytes)

read : Decoder (Option _) _
read = Decode.custom(
    |bytes, format|
        if List.is_empty(bytes) then
            { result: Ok(none({})), rest: [] }
        else
            Decode.from_bytes_partial(bytes, format) |> Decode.map_result(some),
)
