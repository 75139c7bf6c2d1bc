## Whole files. A relative path starts from the folder in which the program runs.
module [IOErr, read_bytes!, read_utf8!, write_utf8!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Reads a file as bytes.
read_bytes! : Str => Result (List U8) [FileReadErr Host.Path IOErr]
read_bytes! = |path|
    Host.outcome(Primitive.file_read!(path))
    |> Result.map_err(|error| FileReadErr(Host.path(path), error))

## Reads a file as text.
read_utf8! :
    Str
    => Result Str [
        FileReadErr Host.Path IOErr,
        FileReadUtf8Err Host.Path [BadUtf8 { problem : Str.Utf8Problem, index : U64 }],
    ]
read_utf8! = |path|
    Str.from_utf8(read_bytes!(path)?)
    |> Result.map_err(|error| FileReadUtf8Err(Host.path(path), error))

## Creates or replaces a file. The contents come first, and then the path.
write_utf8! : Str, Str => Result {} [FileWriteErr Host.Path IOErr]
write_utf8! = |contents, path|
    Host.completion(Primitive.file_write!(path, Str.to_utf8(contents)))
    |> Result.map_err(|error| FileWriteErr(Host.path(path), error))
