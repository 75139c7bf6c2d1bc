# One local function at two types, each with the same captures.
labelled = |label|
    pair = |value| (label, value)
    (pair(1u8), List.map(["a"], pair), List.map([Bool.true], |flag| pair(flag)))

expect labelled("x") == (("x", 1), [("x", "a")], [("x", Bool.true)])
expect labelled(7) == ((7, 1), [(7, "a")], [(7, Bool.true)])

# A local number has the type of each use.
expect
    hundred = 100
    (hundred + 1u8, hundred * 1000u32, hundred / 8.0dec) == (101, 100_000, 12.5)

# A function two levels in calls one that is outside its own definition.
nested = |seed|
    outer = |x| (seed, x)
    middle = |y|
        inner = |z| (outer(y), outer(z))
        (inner(1u8), inner("z"))
    (middle("y"), middle(2u16))

expect nested(Seed).1.1 == ((Seed, 2), (Seed, "z"))

# A recursive function that hands itself on as a value.
expect
    base = 10
    sum = |Node(own, children)| base + own + List.sum(List.map(children, sum))
    sum(Node(1, [Node(2, []), Node(3, [])])) == 36
