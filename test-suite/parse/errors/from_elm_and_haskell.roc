#: error syntax declares a type
#: error syntax one arrow
#: error syntax updates a record
#: error syntax defines a function
#@ snapshot diagnostics

type Color = Red | Green

add : I64 -> I64 -> I64
add = |a, b| a + b

greet name = "Hello, " ++ name

paint : { color : Color } -> { color : Color }
paint = |model| { model | color = Red }

main = (add(1, 2), greet("you"), paint({ color: Green }))
