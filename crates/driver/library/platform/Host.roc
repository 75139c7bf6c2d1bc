## What the platform's modules share, and the start of a program. Programs cannot import it.
module [IOErr, Arg, Path, argument_bytes, path, path_text, outcome, completion, run!]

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

## A command-line argument, which need not be text.
Arg := List U8 implements [Eq, Hash]

## The place of a file.
Path := Str implements [Eq, Hash, Inspect]

## The bytes of an argument.
argument_bytes : Arg -> List U8
argument_bytes = |@Arg(bytes)| bytes

## The path that some text names.
path : Str -> Path
path = |text| @Path(text)

## The text of a path.
path_text : Path -> Str
path_text = |@Path(text)| text

## Reads the status and the bytes that a primitive effect gives.
outcome : (U8, List U8) -> Result (List U8) IOErr
outcome = |(status, bytes)|
    when status is
        0 -> Ok(bytes)
        1 -> Err(NotFound)
        2 -> Err(PermissionDenied)
        3 -> Err(BrokenPipe)
        4 -> Err(AlreadyExists)
        5 -> Err(Interrupted)
        6 -> Err(Unsupported)
        7 -> Err(OutOfMemory)
        _ -> Err(Other(Primitive.str_from_bytes(bytes)))

## Reads the status of a primitive effect that has nothing to give.
completion : (U8, List U8) -> Result {} IOErr
completion = |given| Result.map_ok(outcome(given), |_| {})

## Runs a program's `main!`, and gives its exit code.
run! : (List Arg => Result {} [Exit I32 Str]err) => I32 where err implements Inspect
run! = |main!|
    when main!(arguments!([])) is
        Ok({}) -> 0
        Err(Exit(code, "")) -> code
        Err(Exit(code, message)) -> fail!(message, code)
        Err(other) -> fail!("Program exited with error: ${Primitive.inspect(other)}", 1)

arguments! : List Arg => List Arg
arguments! = |earlier|
    index = Primitive.list_len(earlier)
    if index < Primitive.argument_count!({}) then
        arguments!(Primitive.list_append(earlier, @Arg(Primitive.argument!(index))))
    else
        earlier

# There is nowhere left to report a message that cannot be written.
fail! : Str, I32 => I32
fail! = |message, code|
    when Primitive.stderr_write!(message, Bool.true) is
        _ -> code
