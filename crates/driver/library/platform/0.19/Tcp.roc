## TCP connections. `ConnectErr` has no parameter.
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

## Why there is no connection. `Unrecognized` holds the name of any other kind of error.
ConnectErr : [
    PermissionDenied,
    AddrInUse,
    AddrNotAvailable,
    ConnectionRefused,
    Interrupted,
    TimedOut,
    Unsupported,
    Unrecognized Str,
]

## Connects to a port of a host, given by its name or its address.
connect! : Str, U16 => Result Stream ConnectErr
connect! = |host, port| dial!(host, port)

## The name of the error's tag, or `Unrecognized Error: ` and its text.
connect_err_to_str : ConnectErr -> Str
connect_err_to_str = |error| name_of(error)
