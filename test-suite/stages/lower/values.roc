#@ snapshot after-lower
module [numbers, text, bytes, record, update, variant, from_global]

numbers : I8, F64 -> (I8, F64, Dec)
numbers = |small, float| (small * -2, float / 0.5, 1.5)

text : Str -> Str
text = |name| "hello, ${name}"

bytes : U8 -> List U8
bytes = |byte| [byte, 0]

record : U8 -> { count : U8, name : Str }
record = |count| { count, name: "a" }

update : { count : U8, name : Str } -> { count : U8, name : Str }
update = |old| { old & count: old.count + 1 }

variant : U32 -> [Circle U32, Dot]
variant = |radius| Circle(radius)

table : List U64
table = List.repeat(0, 3)

from_global : {} -> List U64
from_global = |{}| table
