## Files, named by text. `Path` has most of the same for a path, and says more.
module [
    IOErr,
    Reader,
    read_bytes!,
    read_utf8!,
    write_bytes!,
    write_utf8!,
    write!,
    delete!,
    type!,
    is_file!,
    is_dir!,
    is_sym_link!,
    exists!,
    rename!,
    hard_link!,
    size_in_bytes!,
    is_executable!,
    is_readable!,
    is_writable!,
    time_accessed!,
    time_modified!,
    time_created!,
    open_reader!,
    open_reader_with_capacity!,
    read_line!,
]

import Host
import Path
import Utc

## Why an effect failed.
IOErr : Host.IOErr

## A file that is open for reading. Its copies share one position, and it closes with the last.
Reader := { handle : Host.Handle, path : Host.Path }

## Reads a file as bytes.
read_bytes! : Str => Result (List U8) [FileReadErr Host.Path IOErr]
read_bytes! = |path|
    Host.outcome(Primitive.file_read!(path))
    |> Result.map_err(|error| FileReadErr(named(path), error))

## Reads a file as text.
read_utf8! :
    Str
    => Result Str [
        FileReadErr Host.Path IOErr,
        FileReadUtf8Err Host.Path [BadUtf8 { problem : Str.Utf8Problem, index : U64 }],
    ]
read_utf8! = |path|
    Str.from_utf8(read_bytes!(path)?) |> Result.map_err(|error| FileReadUtf8Err(named(path), error))

## Creates or replaces a file, but no folder. The contents come first.
write_bytes! : List U8, Str => Result {} [FileWriteErr Host.Path IOErr]
write_bytes! = |contents, path|
    Host.completion(Primitive.file_write!(path, contents))
    |> Result.map_err(|error| FileWriteErr(named(path), error))

## Creates or replaces a file of text.
write_utf8! : Str, Str => Result {} [FileWriteErr Host.Path IOErr]
write_utf8! = |contents, path| write_bytes!(Primitive.str_to_bytes(contents), path)

## Creates or replaces a file with a value, encoded in a format.
write! :
    val, Str, fmt => Result {} [FileWriteErr Host.Path IOErr] where val implements Encoding, fmt implements EncoderFormatting
write! = |value, path, format| write_bytes!(Encode.to_bytes(value, format), path)

## Removes a file or a link.
delete! : Str => Result {} [FileWriteErr Host.Path IOErr]
delete! = |path| Path.delete!(named(path))

## What is at a path, without following a link.
type! : Str => Result [IsFile, IsDir, IsSymLink] [PathErr IOErr]
type! = |path| Path.type!(named(path))

## Whether `type!` is `IsFile`. A missing path is an error.
is_file! : Str => Result Bool [PathErr IOErr]
is_file! = |path| Path.is_file!(named(path))

## Whether `type!` is `IsDir`.
is_dir! : Str => Result Bool [PathErr IOErr]
is_dir! = |path| Path.is_dir!(named(path))

## Whether `type!` is `IsSymLink`.
is_sym_link! : Str => Result Bool [PathErr IOErr]
is_sym_link! = |path| Path.is_sym_link!(named(path))

## Whether a path leads to anything, through any links.
exists! : Str => Result Bool [PathErr IOErr]
exists! = |path| Path.exists!(named(path))

## Moves the first path to the second, replacing any file that is there.
rename! : Str, Str => Result {} [PathErr IOErr]
rename! = |from, to| Path.rename!(named(from), named(to))

## Gives the file at the first path the second as another name.
hard_link! : Str, Str => Result {} [LinkErr IOErr]
hard_link! = |original, link| Path.hard_link!(named(original), named(link))

# What is known of a file. These follow links.

## The size of a file.
size_in_bytes! : Str => Result U64 [PathErr IOErr]
size_in_bytes! = |path| measure!("File.size", path)

## Whether anyone at all may run a file.
is_executable! : Str => Result Bool [PathErr IOErr]
is_executable! = |path| has_mode!(path, 0b001_001_001)

## Whether a file's owner may read it.
is_readable! : Str => Result Bool [PathErr IOErr]
is_readable! = |path| has_mode!(path, 0b100_000_000)

## Whether a file's owner may write it.
is_writable! : Str => Result Bool [PathErr IOErr]
is_writable! = |path| has_mode!(path, 0b010_000_000)

## When a file was last read.
time_accessed! : Str => Result Utc.Utc [PathErr IOErr]
time_accessed! = |path| Ok(Utc.from_nanos_since_epoch(measure!("File.time_accessed", path)?))

## When a file was last written.
time_modified! : Str => Result Utc.Utc [PathErr IOErr]
time_modified! = |path| Ok(Utc.from_nanos_since_epoch(measure!("File.time_modified", path)?))

## When a file was made. It is `Unsupported` where the system does not know.
time_created! : Str => Result Utc.Utc [PathErr IOErr]
time_created! = |path| Ok(Utc.from_nanos_since_epoch(measure!("File.time_created", path)?))

has_mode! : Str, U32 => Result Bool [PathErr IOErr]
has_mode! = |path, bits| Ok(Num.bitwise_and(measure!("File.mode", path)?, bits) != 0)

measure! : Str, Str => Result (Int a) [PathErr IOErr]
measure! = |name, path|
    reply = Host.attempt!(name, [Str.to_utf8(path)]) ? PathErr
    Ok(Host.to_number(Host.field(reply, 0)))

# Reading line by line

## Opens a file.
open_reader! : Str => Result Reader [GetFileReadErr Host.Path IOErr]
open_reader! = |path| open_reader_with_capacity!(path, 0)

## Opens a file with a buffer of some bytes, or of the usual size for 0. Lines may be longer.
open_reader_with_capacity! : Str, U64 => Result Reader [GetFileReadErr Host.Path IOErr]
open_reader_with_capacity! = |path, capacity|
    when Host.open!("File.open_reader", [Str.to_utf8(path), Host.number(capacity)]) is
        Ok(handle) -> Ok(@Reader({ handle, path: named(path) }))
        Err(failure) -> Err(GetFileReadErr(named(path), Host.io_error(failure)))

## Reads a line with its `\n`. At the end it gives `Ok([])`.
read_line! : Reader => Result (List U8) [FileReadErr Host.Path IOErr]
read_line! = |@Reader({ handle, path })|
    when Host.use!(handle, "File.read_line", []) is
        Ok(reply) -> Ok(Host.field(reply, 0))
        Err(failure) -> Err(FileReadErr(path, Host.io_error(failure)))

named : Str -> Host.Path
named = |text| Host.path(FromStr(text))
