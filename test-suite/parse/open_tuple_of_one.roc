#: type first : (a)* -> a

# This is how the type of `.0` prints, so it must read back.
first : (a)* -> a
first = |tuple| tuple.0

firsts : List (U8)rest -> List U8
firsts = |tuples| List.map(tuples, .0)

expect first((1, "a")) == 1 and firsts([(2, "b")]) == [2]
