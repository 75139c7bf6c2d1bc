#: error type-mismatch Str.concat
#: error type-mismatch Num.to_u64
#: error type-mismatch This may be an `Err`
#: error type-mismatch wrap it in `Ok(...)`
#: error type-mismatch add `?`
#: error type-mismatch is optional
#: error type-mismatch comma
#: error type-mismatch the 2nd argument of `List.map`
#: error type-mismatch the 3rd argument of `List.walk`
#: error type-mismatch this pattern does not fit
#@ snapshot diagnostics
greeting = "hello " + "there"

pad : U8 -> Str
pad = |width| Str.repeat(" ", width)

head : List Str -> Str
head = |items| List.first(items)

parse : Str -> Result U8 [Bad]
parse = |_| 4

twice = |text|
    parse(text)
    parse(text)

edge : { edge ?? Str } -> Str
edge = |options| options.edge

names = ["a" "b"]

lengths : List Str -> List Str
lengths = |words| List.map(words, |word| Str.count_utf8_bytes(word))

total = List.walk([1, 2], 0, |sum| sum)

answer = |flag|
    when flag == 1 is
        True -> 1
        False -> 2
