# A local name for an opaque type around a lambda or a number has a type of its own at each use.
Gen a := U64 -> (a, U64)
Amount a := Num a

run = |@Gen(generate), seed| generate(seed).0

lists = |step|
    empty = @Gen(|seed| ([], seed + step))
    (List.append(run(empty, 1), "a"), List.map([1], |n| List.append(run(empty, 1), n)))

amounts = |{}|
    three = @Amount(3)
    @Amount(byte) = three
    @Amount(fraction) = three
    (byte + 1u8, fraction / 2)

expect lists(1) == (["a"], [[1]])
expect amounts({}) == (4, 1.5)
