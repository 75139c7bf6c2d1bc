#@ snapshot canonicalize
built : Result { a : U8, c : Str } [Bad]
built = { Result.map2 <- a: Ok(1), _: Ok({}), c: Ok("c") }

expect built == Ok({ a: 1, c: "c" })
