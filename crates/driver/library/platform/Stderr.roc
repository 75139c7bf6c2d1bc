## Standard error. Each write has been made, or has failed, by the time that it returns.
module [IOErr, line!, write!, write_bytes!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Writes some text and ends the line.
line! : Str => Result {} [StderrErr IOErr]
line! = |text| put!(Primitive.str_to_bytes(text), Bool.true)

## Writes some text.
write! : Str => Result {} [StderrErr IOErr]
write! = |text| put!(Primitive.str_to_bytes(text), Bool.false)

## Writes some bytes.
write_bytes! : List U8 => Result {} [StderrErr IOErr]
write_bytes! = |bytes| put!(bytes, Bool.false)

put! : List U8, Bool => Result {} [StderrErr IOErr]
put! = |bytes, ends_line|
    when Host.completion(Primitive.stderr_write!(bytes, ends_line)) is
        Ok({}) -> Ok({})
        Err(error) -> Err(StderrErr(error))
