scaled = |{ size, factor ?? 2 }| size * factor

expect [scaled({ size: 3 }), scaled({ size: 3, factor: 5 }), scaled({ extra: "x", size: 4 })] == [6, 15, 8]

rename = |record| { record & name: "new" }

expect rename({ name: "old", a: 1, z: 2 }) == { name: "new", a: 1, z: 2 }

third = |tuple| tuple.2

expect third((1, "b", Three, 4, 5, 6, 7, 8, 9, 10, 11)) == Three
expect (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10).10 == 10

expect List.map2([1], ["a"], Pair) == [Pair(1, "a")]
