#@ snapshot exhaustiveness
Id := U8

tags : [A, B, C] -> U8
tags = |value|
    when value is
        A | B -> 0
        C -> 1

literals : U8, Str -> U8
literals = |number, text|
    when (number, text) is
        (0, "zero") -> 0
        (n, _) -> n

lengths : List U8 -> U8
lengths = |items|
    when items is
        [] -> 0
        [only] -> only
        [_, .. as middle, last] -> last + lengths(middle)

fields : { id : Id, on : [No, Yes] } -> U8
fields = |record|
    when record is
        { id: @Id(0) } -> 0
        { on: Yes } as whole if whole.on == Yes -> 1
        _ -> 2

no_test : U8 -> U8
no_test = |number|
    when number is
        any -> any

empty_payload : Result U8 [] -> U8
empty_payload = |result|
    when result is
        Ok(number) -> number
