#: error type-mismatch `seen`
# The result holds the argument, so the two calls cannot differ in its fields.
last : { left : U8, seen ?? U8 } -> _
last = |state|
    again = last({ left: 0, seen: 1 })
    if again.left == 0 then state else state
