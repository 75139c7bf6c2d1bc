## The arguments that `main!` is given. The first is the program's name.
module [Arg, display]

import Host

## A command-line argument, which need not be text.
Arg : Host.Arg

## The text of an argument, with U+FFFD for whatever is not UTF-8.
display : Arg -> Str
display = |argument| Str.from_utf8_lossy(Host.argument_bytes(argument))
