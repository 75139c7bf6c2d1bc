#: prints [1, 3]
Sized r := { size : U8 }r

wrap : { size : U8 }r -> Sized r
wrap = |record|
    wrapped = @Sized(record)
    wrapped

size = |@Sized(record)| record.size

main = [size(wrap({ size: 1, name: "a" })), size(wrap({ size: 3 }))]
