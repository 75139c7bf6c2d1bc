# Values that could be compared or hashed by their bytes are not, once a custom type is inside.
module []

Parity := U8 implements [Eq { is_eq: same_parity }, Hash { hash: hash_parity }]

same_parity = |@Parity(left), @Parity(right)| left % 2 == right % 2
hash_parity = |hasher, @Parity(n)| Hash.add_u8(hasher, n % 2)

Never := {} implements [Eq { is_eq: never }]

never = |_, _| Bool.false

Curve := (U8 -> U8) implements [Eq { is_eq: same_start }]

make_test = |at| |@Curve(left), @Curve(right)| left(at) == right(at)
same_start = make_test(0)

distinct = |values| Set.len(Set.from_list(values))

expect [@Parity(1), @Parity(2)] == [@Parity(3), @Parity(4)]
expect [Some(@Parity(1)), None] == [Some(@Parity(3)), None]
expect Box.box({ p: @Parity(1) }) == Box.box({ p: @Parity(5) })
expect distinct([[@Parity(1)], [@Parity(3)], [@Parity(2)]]) == 2
expect distinct([Some(@Parity(1)), None, Some(@Parity(3))]) == 2
expect distinct([Set.single(@Parity(1)), Set.single(@Parity(3))]) == 1
expect { a: @Never({}), b: 1 } != { a: @Never({}), b: 1 } and [@Never({})] != [@Never({})]
expect (@Curve(|n| n), 1) == (@Curve(|n| n * 2), 1) and [@Curve(|n| n)] != [@Curve(|n| n + 1)]

# `update` stores the key that it is given, as `insert` does.
expect
    keys = Dict.single(@Parity(1), "a") |> Dict.update(@Parity(3), |_| Ok("b")) |> Dict.keys
    List.map(keys, |@Parity(n)| n) == [3]
