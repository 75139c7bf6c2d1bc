## What is known of a file. Nothing in the platform gives it.
module [FileMetadata, bytes, type, is_readonly, mode]

## What is known of a file.
FileMetadata := {
    bytes : U64,
    type : [File, Dir, Symlink],
    is_readonly : Bool,
    mode : [Unix U32, NonUnix],
}
    implements [Inspect]

## The file's size.
bytes : FileMetadata -> U64
bytes = |@FileMetadata(file)| file.bytes

## What kind of file it is.
type : FileMetadata -> [File, Dir, Symlink]
type = |@FileMetadata(file)| file.type

## Whether nobody may write it.
is_readonly : FileMetadata -> Bool
is_readonly = |@FileMetadata(file)| file.is_readonly

## Its permissions.
mode : FileMetadata -> [Unix U32, NonUnix]
mode = |@FileMetadata(file)| file.mode
