#: error unknown-name keep_if
#: error unknown-name map_ok
#: error type-mismatch there are no methods
#: error type-mismatch Bool.true
#: error type-mismatch takes one tuple
#: error type-mismatch @Id
#: error type-mismatch call it with `({})`
#@ snapshot diagnostics
odd = List.filter([1, 2], Num.is_odd)

next = Result.map(Ok(1), |n| n + 1)

size = [1, 2].len()

ready : Bool
ready = True

add : (U8, U8) -> U8
add = |left, right| left + right

Id := U64

first : Id
first = Id(1)

ages = Dict.empty |> Dict.insert("Ada", 36)
