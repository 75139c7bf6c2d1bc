## Folders, with one type more.
module [IOErr, list!, create!, create_all!, delete_empty!, delete_all!, DirEntry]

## An entry of a folder. Nothing makes one.
DirEntry : Path.DirEntry
