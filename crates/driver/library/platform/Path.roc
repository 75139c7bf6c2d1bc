## The places of files, as errors name them.
module [IOErr, Path, display]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## The place of a file.
Path : Host.Path

## The text of a path.
display : Path -> Str
display = |path| Host.path_text(path)
