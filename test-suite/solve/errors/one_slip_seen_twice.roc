# Each definition has one mistake, which shows in several places.
#: error type-mismatch in the right order
#: error type-mismatch `?` works only in a function that returns a `Result`
#: error type-mismatch wrap this in `Ok(...)`
#: error type-mismatch this item does not match
#: error type-mismatch no field `width`
#: error type-mismatch `*` does not work
#@ snapshot diagnostics
doubled = List.map(|n| n * 2, [1, 2])

words = [1, "two", "three"]

sum : Str, Str -> U8
sum = |left, right| Str.to_u8(left)? + Str.to_u8(right)?

successor = |text|
    number = Str.to_u8(text)?
    number + 1

area : List { width : U8, height : U8 } -> U8
area = |boxes|
    box = List.first(boxes)
    box.width * box.height

square = |text|
    side = Str.to_u8(text)
    side * side + Num.abs(side)
