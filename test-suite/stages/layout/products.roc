#@ snapshot layout
Metres := F64

by_alignment : { a : U8, b : U128, c : U16 } -> U8
by_alignment = |_| 0

tuple : (Bool, Dec, {}) -> U8
tuple = |_| 0

pointers : { box : Box U8, function : U8 -> U8, list : List U16, text : Str } -> U8
pointers = |_| 0

opaque : Metres -> F64
opaque = |@Metres(length)| length
