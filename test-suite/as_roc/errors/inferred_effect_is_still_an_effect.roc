# A function that is effectful by its body does not serve for a pure one, whatever its name.
#: error type-mismatch
#: warning effect-name
module [all!]

all! : List Str, (Str => Str) => List Str
all! = |lines, ask!|
    one = |line| ask!(line)
    List.map(lines, one)
