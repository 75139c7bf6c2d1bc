## The places of files, and what can be done there. A path is never normalised, and a relative one
## starts from the working folder.
module [
    IOErr,
    Path,
    from_str,
    from_bytes,
    display,
    with_extension,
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
    list_dir!,
    create_dir!,
    create_all!,
    delete_empty!,
    delete_all!,
]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## The place of a file, which need not be text.
Path : Host.Path

## The path that some text names.
from_str : Str -> Path
from_str = |text| Host.path(FromStr(text))

## The path that some bytes name.
from_bytes : List U8 -> Path
from_bytes = |bytes| Host.path(ArbitraryBytes(bytes))

## The text of a path, or a single U+FFFD if any of it is not UTF-8.
display : Path -> Str
display = |path| Str.from_utf8(Host.path_bytes(path)) ?? "\u(FFFD)"

## Replaces what follows the last `.` in the file's name, or adds a `.` and the extension.
with_extension : Path, Str -> Path
with_extension = |path, extension|
    bytes = Host.path_bytes(path)
    stem =
        when List.split_last(bytes, '.') is
            Ok({ before, after }) if !List.contains(after, '/') -> before
            _ -> bytes
    changed = List.concat_utf8(List.append(stem, '.'), extension)
    when Host.path_data(path) is
        FromStr(_) -> from_str(Primitive.str_from_bytes(changed))
        ArbitraryBytes(_) | FromOperatingSystem(_) -> from_bytes(changed)

## Reads a file as bytes.
read_bytes! : Path => Result (List U8) [FileReadErr Path IOErr]
read_bytes! = |path|
    bytes = Host.path_bytes(path)
    read =
        when Str.from_utf8(bytes) is
            Ok(text) -> Host.outcome(Primitive.file_read!(text))
            Err(_) -> ask!("Path.read", path)
    Result.map_err(read, |error| FileReadErr(path, error))

## Reads a file as text.
read_utf8! :
    Path
    => Result Str [
        FileReadErr Path IOErr,
        FileReadUtf8Err Path [BadUtf8 { problem : Str.Utf8Problem, index : U64 }],
    ]
read_utf8! = |path|
    Str.from_utf8(read_bytes!(path)?) |> Result.map_err(|error| FileReadUtf8Err(path, error))

## Creates or replaces a file, but no folder. The contents come first.
write_bytes! : List U8, Path => Result {} [FileWriteErr Path IOErr]
write_bytes! = |contents, path|
    bytes = Host.path_bytes(path)
    written =
        when Str.from_utf8(bytes) is
            Ok(text) -> Host.completion(Primitive.file_write!(text, contents))
            Err(_) -> Host.act!("Path.write", [bytes, contents])
    Result.map_err(written, |error| FileWriteErr(path, error))

## Creates or replaces a file of text.
write_utf8! : Str, Path => Result {} [FileWriteErr Path IOErr]
write_utf8! = |contents, path| write_bytes!(Str.to_utf8(contents), path)

## Creates or replaces a file with a value, encoded in a format.
write! :
    val, Path, fmt => Result {} [FileWriteErr Path IOErr] where val implements Encoding, fmt implements EncoderFormatting
write! = |value, path, format| write_bytes!(Encode.to_bytes(value, format), path)

## Removes a file or a link.
delete! : Path => Result {} [FileWriteErr Path IOErr]
delete! = |path| act!("Path.delete", [path]) |> Result.map_err(|error| FileWriteErr(path, error))

## What is at a path, without following a link. A device or a pipe is a file.
type! : Path => Result [IsFile, IsDir, IsSymLink] [PathErr IOErr]
type! = |path|
    name = ask!("Path.type", path) ? PathErr
    when Str.from_utf8_lossy(name) is
        "IsSymLink" -> Ok(IsSymLink)
        "IsDir" -> Ok(IsDir)
        _ -> Ok(IsFile)

## Whether `type!` is `IsFile`. A missing path is an error.
is_file! : Path => Result Bool [PathErr IOErr]
is_file! = |path| Ok(type!(path)? == IsFile)

## Whether `type!` is `IsDir`, which a link to a folder is not.
is_dir! : Path => Result Bool [PathErr IOErr]
is_dir! = |path| Ok(type!(path)? == IsDir)

## Whether `type!` is `IsSymLink`.
is_sym_link! : Path => Result Bool [PathErr IOErr]
is_sym_link! = |path| Ok(type!(path)? == IsSymLink)

## Whether a path leads to anything, through any links.
exists! : Path => Result Bool [PathErr IOErr]
exists! = |path|
    answer = ask!("Path.exists", path) ? PathErr
    Ok(Host.to_number(answer) != 0u64)

## Moves the first path to the second, replacing any file that is there.
rename! : Path, Path => Result {} [PathErr IOErr]
rename! = |from, to| act!("Path.rename", [from, to]) |> Result.map_err(PathErr)

## Gives the file at the first path the second as another name.
hard_link! : Path, Path => Result {} [LinkErr IOErr]
hard_link! = |original, link| act!("Path.hard_link", [original, link]) |> Result.map_err(LinkErr)

## The entries of a folder, each joined to its path, in no order. Whatever is no folder, even a
## missing path, is `Other("NotADirectory")`.
list_dir! : Path => Result (List Path) [DirErr IOErr]
list_dir! = |path|
    entries = Host.attempt!("Dir.list", [Host.path_bytes(path)]) ? DirErr
    Ok(List.map(entries, |entry| Host.path(FromOperatingSystem(entry))))

## Makes a new folder in one that exists.
create_dir! : Path => Result {} [DirErr IOErr]
create_dir! = |path| act!("Dir.create", [path]) |> Result.map_err(DirErr)

## Makes a folder and those above it, unless they exist.
create_all! : Path => Result {} [DirErr IOErr]
create_all! = |path| act!("Dir.create_all", [path]) |> Result.map_err(DirErr)

## Removes an empty folder.
delete_empty! : Path => Result {} [DirErr IOErr]
delete_empty! = |path| act!("Dir.delete_empty", [path]) |> Result.map_err(DirErr)

## Removes a folder and all that is in it. It removes links, and does not follow them.
delete_all! : Path => Result {} [DirErr IOErr]
delete_all! = |path| act!("Dir.delete_all", [path]) |> Result.map_err(DirErr)

act! : Str, List Path => Result {} IOErr
act! = |name, paths| Host.act!(name, List.map(paths, Host.path_bytes))

ask! : Str, Path => Result (List U8) IOErr
ask! = |name, path| Ok(Host.field(Host.attempt!(name, [Host.path_bytes(path)])?, 0))
