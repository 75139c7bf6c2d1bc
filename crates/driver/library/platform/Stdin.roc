## Standard input. All its reads share one buffer.
module [IOErr, line!, bytes!, read_to_end!]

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
            Str.from_utf8(content)
            |> Result.map_err(|_| StdinErr(Other("stream did not contain valid UTF-8")))

## Waits for some bytes, and reads at most 16,384. At the end it gives `Ok([])`, not `EndOfFile`.
bytes! : {} => Result (List U8) [EndOfFile, StdinErr IOErr]
bytes! = |{}|
    reply = Host.attempt!("Stdin.bytes", []) ? StdinErr
    Ok(Host.field(reply, 0))

## Reads all that is left.
read_to_end! : {} => Result (List U8) [StdinErr IOErr]
read_to_end! = |{}| Host.outcome(Primitive.stdin_read_to_end!({})) |> Result.map_err(StdinErr)
