#: error syntax outside a function
#: error unbound-in-alternative radius
#: error number-range -128 to 127
#: error number-range `U8`
#: error number-range any type
#: error unknown-name `*`
#: error unknown-name `item`
#: error syntax record builder
#: error type-mismatch `crash`
#@ snapshot diagnostics
first = List.first([1])?

width = |shape|
    when shape is
        Circle(radius) | Point -> 2 * radius

numbers = (128i8, 1.5u8, 1e400)

Anything : List *
Shelf : List item

lonely = { Result.map2 <- only: Ok(1) }

give_up = |_| crash("one", "two")
