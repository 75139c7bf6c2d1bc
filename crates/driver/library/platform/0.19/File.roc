## Files, without `exists!`, `rename!`, and their sizes, modes and times.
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
    hard_link!,
    open_reader!,
    open_reader_with_capacity!,
    read_line!,
]

## Always `Unsupported`, since it is not told what to link to.
hard_link! : Str => Result {} [LinkErr IOErr]
hard_link! = |path| Path.hard_link!(named(path))
