## Folders, named by text. `Path` has the same for a path, and says more.
module [IOErr, list!, create!, create_all!, delete_empty!, delete_all!]

import Host
import Path exposing [Path]

## Why an effect failed.
IOErr : Host.IOErr

## The entries of a folder, each joined to its path, in no order.
list! : Str => Result (List Path) [DirErr IOErr]
list! = |path| Path.list_dir!(Path.from_str(path))

## Makes a new folder in one that exists.
create! : Str => Result {} [DirErr IOErr]
create! = |path| Path.create_dir!(Path.from_str(path))

## Makes a folder and those above it, unless they exist.
create_all! : Str => Result {} [DirErr IOErr]
create_all! = |path| Path.create_all!(Path.from_str(path))

## Removes an empty folder.
delete_empty! : Str => Result {} [DirErr IOErr]
delete_empty! = |path| Path.delete_empty!(Path.from_str(path))

## Removes a folder and all that is in it.
delete_all! : Str => Result {} [DirErr IOErr]
delete_all! = |path| Path.delete_all!(Path.from_str(path))
