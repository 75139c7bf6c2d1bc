#: error type-mismatch Did you mean `height`?
#: error type-mismatch Did you mean `width`?
#@ snapshot diagnostics
area : { width : U8, height : U8 } -> U8
area = |box| box.width * box.hieght

four = area({ widht: 2, height: 2 })
