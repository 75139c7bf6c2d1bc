## Standard output. Each write has been made, or has failed, by the time that it returns.
module [IOErr, line!, write!, write_bytes!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Writes some text and ends the line.
line! : Str => Result {} [StdoutErr IOErr]
line! = |text| put!(Primitive.str_to_bytes(text), Bool.true)

## Writes some text.
write! : Str => Result {} [StdoutErr IOErr]
write! = |text| put!(Primitive.str_to_bytes(text), Bool.false)

## Writes some bytes.
write_bytes! : List U8 => Result {} [StdoutErr IOErr]
write_bytes! = |bytes| put!(bytes, Bool.false)

put! : List U8, Bool => Result {} [StdoutErr IOErr]
put! = |bytes, ends_line|
    when Host.completion(Primitive.stdout_write!(bytes, ends_line)) is
        Ok({}) -> Ok({})
        Err(error) -> Err(StdoutErr(error))
