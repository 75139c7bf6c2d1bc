# The rows between the calls are in no signature, and get their tags through the fields.
long = |text| Str.repeat(text, 40)

no_a = |job|
    when job is
        { state: A } -> crash("A")
        rest -> rest

b_to_c : { inner : ([B]t, Str) }r -> { inner : ([C]t, Str) }r
b_to_c = |job|
    when job is
        { inner: (B, _) } -> crash("B")
        rest -> rest

no_b = |job|
    when job is
        { state: B } -> crash("B")
        rest -> rest

neither = |job| no_b(no_a(job))

expect neither({ state: Gone(long("g")), name: long("n") }) == { state: Gone(long("g")), name: long("n") }
expect neither({ state: Late, tries: 3u8, log: [long("l")] }).log == [long("l")]
expect b_to_c({ inner: (Z(long("z")), long("s")), id: 1u64 }) == { inner: (Z(long("z")), long("s")), id: 1 }

# Two rows meet in a field of one payload, which gets the tags of both.
merge = |first, left, right|
    if first then
        when left is
            Skip -> Nothing
            Job({ state: A }) -> Nothing
            rest -> rest
    else
        when right is
            Skip -> Nothing
            Job({ state: B }) -> Nothing
            rest -> rest

expect
    left = Job({ state: X(long("x")), name: long("l") })
    right = Job({ state: Y(5u128), name: long("r") })
    [merge(Bool.true, left, right), merge(Bool.false, left, right)]
    == [Job({ state: X(long("x")), name: long("l") }), Job({ state: Y(5), name: long("r") })]

# A local function is specialised inside one whose rows are open.
outer = |job|
    when job is
        { state: A } -> []
        rest ->
            tagged = |tag| (tag, rest.state, rest)
            [Inspect.to_str(tagged(1u8)), Inspect.to_str(tagged("s"))]

expect outer({ state: Far(2u16), id: 9u8 }) == ["(1, (Far 2), {id: 9, state: (Far 2)})", "(\"s\", (Far 2), {id: 9, state: (Far 2)})"]
