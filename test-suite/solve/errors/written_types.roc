#: error type-mismatch separated by spaces
#: error type-mismatch can be extended only by a union
#: error type-mismatch `F64` does not implement
#: error type-mismatch does not implement `Eq`
#: error type-mismatch ties `a` to a type from outside
#@ snapshot diagnostics
first : Result(U8, Str) -> U8
first = |_| 1

Basic more : [Red]more

paint : Basic Str -> U8
paint = |_| 1

weights : Set F64 -> U64
weights = |set| Set.len(set)

Rule := U8 -> Bool implements [Eq]

remember = |seen|
    add : a -> List a
    add = |item| List.append(seen, item)
    add
