#: prints (2, "z")
both : { a : U8 }r, { b : Str }r -> ({ a : U8 }r, { b : Str }r)
both = |x, y| (x, y)

crossed = |x, y|
    (first, second) = both(x, y)
    (first.b, second.a)

main = crossed({ a: 1, b: 2u64 }, { a: "z", b: "s" })
