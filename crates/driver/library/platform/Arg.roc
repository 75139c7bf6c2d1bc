## The arguments that `main!` is given. The first is the program's name.
module [Arg, display, to_os_raw, from_os_raw]

import Host

## A command-line argument, which need not be text.
Arg : Host.Arg

## The text of an argument, with U+FFFD for whatever is not UTF-8. It crashes on a `Windows` one.
display : Arg -> Str
display = |argument| Host.arg_view(argument)

## An argument as the system gave it. A real one is always `Unix`, with no closing zero.
to_os_raw : Arg -> [Unix (List U8), Windows (List U16)]
to_os_raw = |argument| Host.argument_data(argument)

## The inverse of `to_os_raw`.
from_os_raw : [Unix (List U8), Windows (List U16)] -> Arg
from_os_raw = |raw| Host.argument(raw)
