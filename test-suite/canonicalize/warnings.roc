#: warning unused never runs
#: warning unused thrown away
#: warning unused
#: warnings 11
#@ snapshot diagnostics
module [Tagged]

import Str
import List exposing [len, map]

Forgotten : U8
Tagged tag : U8

spin = |n| spin(n)

pick : U8, U8 -> [Small]*
pick = |n, spare|
    _ = len([n])
    return Small

early = |n|
    return n
    n + 1

expect pick(1, 2) == Small and early(1) == 1
expect { a: 1, a: 2 } == { a: 2 }
