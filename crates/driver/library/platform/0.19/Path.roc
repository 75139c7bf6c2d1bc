## The places of files, without `exists!` and `rename!`.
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
    hard_link!,
    list_dir!,
    create_dir!,
    create_all!,
    delete_empty!,
    delete_all!,
    DirEntry,
]

import FileMetadata exposing [FileMetadata]

## An entry of a folder. Nothing makes one.
DirEntry : { path : Path, type : [File, Dir, Symlink], metadata : FileMetadata }

## Always `Unsupported`, since it is not told what to link to.
hard_link! : Path => Result {} [LinkErr IOErr]
hard_link! = |_| Err(LinkErr(Unsupported))
