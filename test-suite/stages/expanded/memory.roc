#@ snapshot expanded
module [literal, cell, element, share, closure, call]

Chain : [End, Link U8 Chain]

literal : {} -> Str
literal = |{}| "static"

cell : U8, Chain -> Chain
cell = |first, rest| Link(first, rest)

element : List U16 -> U16
element = |items| List.first(items) ?? 0

share : Box U8 -> (Box U8, Box U8)
share = |boxed| (boxed, boxed)

closure : U8 -> (U8 -> U8)
closure = |captured| |n| Num.bitwise_or(n, captured)

call : (U8 -> U8) -> U8
call = |function| function(1)
