## Standard error.
module [IOErr, line!, write!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Writes some text and ends the line.
line! : Str => Result {} [StderrErr IOErr]
line! = |text|
    Host.completion(Primitive.stderr_write!(text, Bool.true)) |> Result.map_err(StderrErr)

## Writes some text.
write! : Str => Result {} [StderrErr IOErr]
write! = |text|
    Host.completion(Primitive.stderr_write!(text, Bool.false)) |> Result.map_err(StderrErr)
