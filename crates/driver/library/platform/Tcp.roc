## TCP connections. Reads wait and share one buffer, writes have none, and nothing times out.
module [
    Stream,
    ConnectErr,
    StreamErr,
    connect!,
    read_up_to!,
    read_exactly!,
    read_until!,
    read_line!,
    write!,
    write_utf8!,
    connect_err_to_str,
    stream_err_to_str,
]

import Host

## A connection, which closes with its last copy.
Stream := Host.Handle

## Why there is no connection. `Unrecognized` holds the name of any other kind of error.
ConnectErr a : [
    PermissionDenied,
    AddrInUse,
    AddrNotAvailable,
    ConnectionRefused,
    Interrupted,
    TimedOut,
    Unsupported,
    Unrecognized Str,
]a

## Why a read or a write failed. `StreamNotFound` never occurs.
StreamErr : [
    StreamNotFound,
    PermissionDenied,
    ConnectionRefused,
    ConnectionReset,
    Interrupted,
    OutOfMemory,
    BrokenPipe,
    Unrecognized Str,
]

## Connects to a port of a host, given by its name or its address.
connect! : Str, U16 => Result Stream (ConnectErr *)
connect! = |host, port| dial!(host, port)

dial! : Str, U16 => Result Stream _
dial! = |host, port|
    when Host.open!("Tcp.connect", [Str.to_utf8(host), Host.number(Num.to_u64(port))]) is
        Ok(handle) -> Ok(@Stream(handle))
        Err({ kind }) ->
            when kind is
                "PermissionDenied" -> Err(PermissionDenied)
                "AddrInUse" -> Err(AddrInUse)
                "AddrNotAvailable" -> Err(AddrNotAvailable)
                "ConnectionRefused" -> Err(ConnectionRefused)
                "Interrupted" -> Err(Interrupted)
                "TimedOut" -> Err(TimedOut)
                "Unsupported" -> Err(Unsupported)
                _ -> Err(Unrecognized(kind))

## Reads at most some bytes, of those in the buffer or else of one read. At the end it gives `Ok([])`.
read_up_to! : Stream, U64 => Result (List U8) [TcpReadErr StreamErr]
read_up_to! = |stream, most| read!(stream, "Tcp.read_up_to", most)

## Reads just that many bytes. If the connection ends first, those that came are lost.
read_exactly! : Stream, U64 => Result (List U8) [TcpReadErr StreamErr, TcpUnexpectedEOF]
read_exactly! = |stream, count|
    bytes = read!(stream, "Tcp.read_exactly", count)?
    if List.len(bytes) == count then Ok(bytes) else Err(TcpUnexpectedEOF)

## Reads up to a byte, and that byte too. At the end it gives what is left.
read_until! : Stream, U8 => Result (List U8) [TcpReadErr StreamErr]
read_until! = |stream, last| read!(stream, "Tcp.read_until", Num.to_u64(last))

## Reads a line with its `\n`.
read_line! :
    Stream
    => Result Str [
        TcpReadErr StreamErr,
        TcpReadBadUtf8 [BadUtf8 { problem : Str.Utf8Problem, index : U64 }],
    ]
read_line! = |stream| Str.from_utf8(read_until!(stream, '\n')?) |> Result.map_err(TcpReadBadUtf8)

read! : Stream, Str, U64 => Result (List U8) [TcpReadErr StreamErr]
read! = |@Stream(handle), name, bound|
    when Host.use!(handle, name, [Host.number(bound)]) is
        Ok(reply) -> Ok(Host.field(reply, 0))
        Err(failure) -> Err(TcpReadErr(stream_error(failure)))

## Writes all of some bytes.
write! : Stream, List U8 => Result {} [TcpWriteErr StreamErr]
write! = |@Stream(handle), bytes|
    when Host.use!(handle, "Tcp.write", [bytes]) is
        Ok(_) -> Ok({})
        Err(failure) -> Err(TcpWriteErr(stream_error(failure)))

## Writes all of some text.
write_utf8! : Stream, Str => Result {} [TcpWriteErr StreamErr]
write_utf8! = |stream, text| write!(stream, Str.to_utf8(text))

stream_error : Host.Failure -> StreamErr
stream_error = |{ kind }|
    when kind is
        "PermissionDenied" -> PermissionDenied
        "ConnectionRefused" -> ConnectionRefused
        "ConnectionReset" -> ConnectionReset
        "Interrupted" -> Interrupted
        "OutOfMemory" -> OutOfMemory
        "BrokenPipe" -> BrokenPipe
        _ -> Unrecognized(kind)

## The name of the error's tag, or `Unrecognized Error: ` and its text.
connect_err_to_str : ConnectErr [] -> Str
connect_err_to_str = |error| name_of(error)

## Likewise.
stream_err_to_str : StreamErr -> Str
stream_err_to_str = |error| name_of(error)

name_of : [Unrecognized Str]others -> Str where others implements Inspect
name_of = |error|
    when error is
        Unrecognized(kind) -> "Unrecognized Error: ${kind}"
        _ -> Primitive.inspect(error)
