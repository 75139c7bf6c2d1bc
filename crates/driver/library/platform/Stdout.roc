## Standard output.
module [IOErr, line!, write!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Writes some text and ends the line.
line! : Str => Result {} [StdoutErr IOErr]
line! = |text|
    Host.completion(Primitive.stdout_write!(text, Bool.true)) |> Result.map_err(StdoutErr)

## Writes some text.
write! : Str => Result {} [StdoutErr IOErr]
write! = |text|
    Host.completion(Primitive.stdout_write!(text, Bool.false)) |> Result.map_err(StdoutErr)
