#: error type-mismatch
Sized r := { size : U8 }r

wrap : { size : U8 }r -> Sized r
wrap = |record| @Sized(record)

either : { size : U8, name : Str }s, { size : U8 }s -> List (Sized _)
either = |named, plain|
    first = wrap(named)
    second = @Sized(plain)
    [first, second]
