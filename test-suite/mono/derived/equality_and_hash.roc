Name := Str implements [Eq, Hash]

values = [
    Nothing,
    Flag(Bool.true),
    Flag(Bool.false),
    Wide(1u128),
    Wide(18446744073709551617),
    Price(1.5dec),
    Named(@Name("a")),
    Named(@Name("b")),
    Lists([[1u16], []]),
    Lists([[], [1]]),
    Boxed(Box.box((1i8, "x"))),
    Boxed(Box.box((-1, "x"))),
    Table(Dict.single(1u8, {})),
    Table(Dict.empty({})),
]

expect List.all(values, |value| List.count_if(values, |other| other == value) == 1)

keys = [(Left(1u128), "a"), (Left(18446744073709551617), "a"), (Right([@Name("a")]), "a"), (Neither, ""), (Neither, "b")]

expect Set.len(Set.from_list(List.concat(keys, keys))) == List.len(keys)

# A library type brings its own equality wherever it stands.
expect { sets: [Set.from_list([1, 2])] } == { sets: [Set.from_list([2, 1])] }
