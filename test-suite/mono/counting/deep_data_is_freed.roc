# Freeing takes no stack, whichever field the depth is in, and through lists, boxes and closures.

Deep : [End, Left Deep Deep, Listed (List Deep), Boxed (Box Deep) Str, Delayed ({} -> Deep) Deep]

survives : (Deep -> Deep) -> Bool
survives = |wrap|
    build = |deep, n| if n == 0 then deep else build(wrap(deep), n - 1)
    when build(End, 20_000u64) is
        End -> Bool.false
        _ -> Bool.true

expect survives(|deep| Left(deep, Left(End, End)))

expect survives(|deep| Left(End, deep))

expect survives(|deep| Listed([deep, End]))

expect survives(|deep| Boxed(Box.box(deep), "label"))

expect survives(|deep| Delayed(|{}| deep, End))

expect
    compose = |f, n| if n == 0 then f else compose(|x| f(x + 1), n - 1)
    compose(|x| x, 20_000u64)(0u64) == 20_000
