#: error syntax comments start
#: error syntax no keyword
#: error syntax braces
#: error syntax `when`
#: error syntax writes a function
#: error syntax after spaces
#@ snapshot diagnostics

// The size of a shape.
const unit = 10;

scale = |n| {
    big = n * unit
    big + 1
}

area = |shape|
    match shape {
        Square(side) => side * side,
    }

add = (a, b) => a + b

names : List<Str>
names = []

main = (add(scale(1), area(Square(2))), names)
