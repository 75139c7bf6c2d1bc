## What the platform's modules share, and the start of a program. Programs cannot import it.
module [
    IOErr,
    Arg,
    Path,
    Handle,
    Failure,
    arg_view,
    argument,
    argument_data,
    path,
    path_data,
    path_bytes,
    outcome,
    completion,
    request!,
    attempt!,
    act!,
    insist!,
    open!,
    use!,
    io_error,
    message,
    field,
    number,
    to_number,
    pairs,
    run!,
]

## Why an effect failed.
IOErr : [
    NotFound,
    PermissionDenied,
    BrokenPipe,
    AlreadyExists,
    Interrupted,
    Unsupported,
    OutOfMemory,
    Other Str,
]

# Arguments and paths

## A command-line argument, which need not be text.
Arg := [Unix (List U8), Windows (List U16)]
    implements [Eq, Hash, Inspect { to_inspector: inspect_argument }]

inspect_argument : Arg -> Inspector f where f implements InspectFormatter
inspect_argument = |given| Inspect.str(arg_view(given))

## The text of an argument, as which it is inspected too.
arg_view : Arg -> Str
arg_view = |@Arg(data)|
    when data is
        Unix(bytes) -> Primitive.utf8_repair(bytes)
        Windows(_) -> crash "a Windows argument cannot be displayed"

## The argument that holds some data.
argument : [Unix (List U8), Windows (List U16)] -> Arg
argument = |data| @Arg(data)

## What an argument holds.
argument_data : Arg -> [Unix (List U8), Windows (List U16)]
argument_data = |@Arg(data)| data

## The place of a file.
Path : InternalPath

InternalPath := PathData implements [Eq, Hash, Inspect]

PathData : [FromStr Str, ArbitraryBytes (List U8), FromOperatingSystem (List U8)]

## The path that holds some data.
path : PathData -> Path
path = |data| @InternalPath(data)

## What a path holds.
path_data : Path -> PathData
path_data = |@InternalPath(data)| data

## A path as the system takes it.
path_bytes : Path -> List U8
path_bytes = |@InternalPath(data)|
    when data is
        FromStr(text) -> Primitive.str_to_bytes(text)
        ArbitraryBytes(bytes) | FromOperatingSystem(bytes) -> bytes

# Effects that have a primitive of their own

## Reads the status and the bytes that a primitive effect gives.
outcome : (U8, List U8) -> Result (List U8) IOErr
outcome = |(status, bytes)| if status == 0 then Ok(bytes) else Err(error_at(status, bytes))

## Reads the status of a primitive effect that has nothing to give.
completion : (U8, List U8) -> Result {} IOErr
completion = |(status, bytes)| if status == 0 then Ok({}) else Err(error_at(status, bytes))

error_at : U8, List U8 -> IOErr
error_at = |position, description|
    when position is
        1 -> NotFound
        2 -> PermissionDenied
        3 -> BrokenPipe
        4 -> AlreadyExists
        5 -> Interrupted
        6 -> Unsupported
        7 -> OutOfMemory
        _ -> Other(Primitive.str_from_bytes(description))

# Requests: every other effect is asked for by name, with fields for arguments and for a reply

## Why a request failed. The kind is the name of one of Rust's `io::ErrorKind`s.
Failure : { status : U8, description : Str, kind : Str }

## Something that the host has open, and closes when the last copy of this is gone.
Handle := List U8

## Makes a request.
request! : Str, List (List U8) => Result (List (List U8)) Failure
request! = |name, arguments| use!(@Handle([]), name, arguments)

## Makes a request that can fail with an `IOErr`.
attempt! : Str, List (List U8) => Result (List (List U8)) IOErr
attempt! = |name, arguments| request!(name, arguments) |> Result.map_err(io_error)

## Makes such a request for its effect alone.
act! : Str, List (List U8) => Result {} IOErr
act! = |name, arguments| attempt!(name, arguments) |> Result.map_ok(|_| {})

## Makes a request for a function whose type has no error, so that a failure is a crash.
insist! : Str, List (List U8) => List (List U8)
insist! = |name, arguments|
    when request!(name, arguments) is
        Ok(reply) -> reply
        Err(failure) -> crash failure.description

## Makes a request that opens something.
open! : Str, List (List U8) => Result Handle Failure
open! = |name, arguments|
    handle = @Handle(Primitive.new_handle!({}))
    use!(handle, name, arguments) |> Result.map_ok(|_| handle)

## Makes a request about something that is open.
use! : Handle, Str, List (List U8) => Result (List (List U8)) Failure
use! = |@Handle(handle), name, arguments|
    (status, bytes) = Primitive.perform!(name, message(arguments), handle)
    reply = fields_of(bytes, [])
    text = |index| Primitive.str_from_bytes(field(reply, index))
    if status == 0 then Ok(reply) else Err({ status, description: text(0), kind: text(1) })

## A failure as an `IOErr`.
io_error : Failure -> IOErr
io_error = |{ status, description }| error_at(status, Primitive.str_to_bytes(description))

## Some fields as one.
message : List (List U8) -> List U8
message = |fields|
    List.walk(fields, [], |bytes, next| List.concat(append_number(bytes, List.len(next), 8), next))

fields_of : List U8, List (List U8) -> List (List U8)
fields_of = |bytes, earlier|
    if List.is_empty(bytes) then
        earlier
    else
        length = to_number(List.take_first(bytes, 8))
        { before, others } = List.split_at(List.drop_first(bytes, 8), length)
        fields_of(others, List.append(earlier, before))

## One field of a reply.
field : List (List U8), U64 -> List U8
field = |reply, index|
    when List.get(reply, index) is
        Ok(bytes) -> bytes
        Err(OutOfBounds) -> crash "the host's reply lacks a field"

## A number as a field.
number : U64 -> List U8
number = |value| append_number([], value, 8)

append_number : List U8, U64, U8 -> List U8
append_number = |bytes, value, count|
    if count == 0 then
        bytes
    else
        low = Primitive.cast(value)
        append_number(List.append(bytes, low), Primitive.shift_right_logical(value, 8), count - 1)

## The low bits of a field that holds a number. The type must be wider than a byte.
to_number : List U8 -> Int a
to_number = |bytes|
    add = |high, byte| Primitive.bit_or(Primitive.shift_left(high, 8), Primitive.cast(byte))
    List.walk_backwards(bytes, 0, add)

## Fields two by two, as text.
pairs : List (List U8) -> List (Str, Str)
pairs = |fields|
    text = |pair, index| Str.from_utf8_lossy(field(pair, index))
    List.map(List.chunks_of(fields, 2), |pair| (text(pair, 0), text(pair, 1)))

# The start and the end

## Runs a program's `main!`, and gives its exit code.
run! : (List Arg => Result {} [Exit I32 Str]err) => I32 where err implements Inspect
run! = |main!|
    count = Primitive.argument_count!({})
    when main!(arguments!(Primitive.list_with_capacity(count), count)) is
        Ok({}) -> 0
        Err(Exit(code, "")) -> code
        Err(Exit(code, text)) -> fail!(text, code)
        Err(other) -> fail!(unhandled(Primitive.inspect(other)), 1)

arguments! : List Arg, U64 => List Arg
arguments! = |earlier, count|
    index = Primitive.list_len(earlier)
    if index < count then
        arguments!(Primitive.list_push(earlier, @Arg(Unix(Primitive.argument!(index)))), count)
    else
        earlier

unhandled : Str -> Str
unhandled = |error|
    bare =
        when Primitive.str_to_bytes(error) is
            ['(', .. as inner, ')'] -> Primitive.str_from_bytes(inner)
            _ -> error
    "\nProgram exited with error:\n\n\u(274C) ${bare}"

# There is nowhere left to report a message that cannot be written.
fail! : Str, I32 => I32
fail! = |text, code|
    when Primitive.stderr_write!(Primitive.str_to_bytes(text), Bool.true) is
        _ -> code
