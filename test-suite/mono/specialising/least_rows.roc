Chain : [End, Link U8 Chain]

no_a = |value|
    when value is
        A -> Done
        rest -> rest

no_b = |value|
    when value is
        B -> Done
        rest -> rest

# The row between the two calls is in neither the parameter nor the result.
is_done = |value|
    when no_b(no_a(value)) is
        Done -> "done"
        other -> Inspect.to_str(other)

expect List.map([A, B, C("c"), D(1, 2)], is_done) == ["done", "done", "(C \"c\")", "(D 1 2)"]

chain : Chain
chain = Link(1, End)

expect is_done(Holds(chain)) == "(Holds (Link 1 End))"

# Two rows bring `Err` with different payloads, which the row that they meet in joins.
pick = |first, left, right| Inspect.to_str(if first then no_a(left) else no_b(right))

io : [A, Done, Err [Io]]
io = Err(Io)

net : [B, Done, Err [Net Str]]
net = Err(Net("down"))

expect [pick(Bool.true, io, net), pick(Bool.false, io, net)] == ["(Err Io)", "(Err (Net \"down\"))"]
