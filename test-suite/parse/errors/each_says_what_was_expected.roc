#: error syntax
#: errors 14
#@ snapshot diagnostics
no_then = if Bool.true 1 else 2

no_else = if Bool.true then 1

no_arrow = |tag| when tag is
    ok(value) -> value

no_operand = 1 +

no_bar = |a, b a + b

bitwise = 1 & 2

two_values = 1, 2

unopened = 1)

mismatched = [1, 2)

chained = 1 < 2 < 3

two_rests = |[.., last, ..]| last

qualified = |flag| when flag is
    Bool.true -> 1

Colour : Red | Green

list_type : [a]
list_type = []
