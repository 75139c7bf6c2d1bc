## Standard input.
module [IOErr, line!, read_to_end!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Reads a line, without its `\n` or `\r\n`. One that is not UTF-8 is an `Other` error.
line! : {} => Result Str [EndOfFile, StdinErr IOErr]
line! = |{}|
    bytes = Host.outcome(Primitive.stdin_line!({})) ? StdinErr
    when bytes is
        [] -> Err(EndOfFile)
        [.. as content, '\r', '\n'] | [.. as content, '\n'] | [.. as content] ->
            Result.map_err(Str.from_utf8(content), |_| StdinErr(Other("the input is not UTF-8")))

## Reads all that is left.
read_to_end! : {} => Result (List U8) [StdinErr IOErr]
read_to_end! = |{}| Host.outcome(Primitive.stdin_read_to_end!({})) |> Result.map_err(StdinErr)
