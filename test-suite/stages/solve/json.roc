#@ snapshot solve-json exhaustiveness-json
#: error non-exhaustive
rename = |value|
    when value is
        Old(n) if n > 9 -> Big
        Old(0) -> New
        other -> other

partial : [A, B] -> U8
partial = |value|
    when value is
        A -> 1
