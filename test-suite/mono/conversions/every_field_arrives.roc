# Strings and lists are on the heap, so the evaluator sees each that is lost or freed twice.
long = |text| Str.repeat(text, 40)

Before : { log : List Str, name : Str, state : [Done Str, Queued (List Str), Running] }
After : { log : List Str, name : Str, state : [Aborted U128, Done Str, Running] }

job = |state| { log: [long("a"), long("b")], name: long("n"), state }

moved : Before -> After
moved = |before|
    when before is
        { state: Queued(_) } -> job(Aborted(7))
        rest -> rest

expect
    inputs = [job(Done(long("d"))), job(Queued([long("q")])), job(Running)]
    List.map(inputs, moved) == [job(Done(long("d"))), job(Aborted(7)), job(Running)]

# The other fields are dropped.
only_state : Before -> [Done Str, Running]
only_state = |before|
    when before is
        { state: Queued(_) } -> Running
        rest -> rest.state

expect List.map([job(Done(long("d"))), job(Queued([long("q")]))], only_state) == [Done(long("d")), Running]

# The matched value lives on beside two conversions and a field.
thrice : Before -> (Before, After, { log : List Str, name : Str, state : [Done Str] }, Str)
thrice = |before|
    when before is
        { state: Done(_) } as done -> (before, done, done, done.name)
        _ -> crash("not done")

expect
    done = |{}| job(Done(long("d")))
    thrice(done({})) == (done({}), done({}), done({}), long("n"))

# The payload of the field that is replaced is dropped.
restart : Before -> After
restart = |before|
    when before is
        { state: Queued(_) } -> job(Running)
        rest -> { rest & log: List.append(rest.log, long("c")), state: Running }

expect restart(job(Done(long("d")))) == { log: [long("a"), long("b"), long("c")], name: long("n"), state: Running }

captured : Before -> ({} -> After)
captured = |before|
    when before is
        { state: Queued(_) } -> |{}| job(Running)
        rest -> |{}| { log: rest.log, name: rest.name, state: rest.state }

expect captured(job(Done(long("d"))))({}) == job(Done(long("d")))

# The same bytes are a value of both types, and are released as the second.
same_bytes : (Str, [A Str, B (List Str), C Str]) -> (Str, [A Str, B (List Str)])
same_bytes = |pair|
    when pair is
        (name, C(text)) -> (name, A(text))
        rest -> rest

expect
    inputs = [(long("1"), A(long("a"))), (long("2"), B([long("b")])), (long("3"), C(long("c")))]
    List.map(inputs, same_bytes) == [(long("1"), A(long("a"))), (long("2"), B([long("b")])), (long("3"), A(long("c")))]

# The outer tag lies in the padding of the record, which changes size.
in_padding : [No, Yes { id : U32, size : [Big U64, Small U8, Tiny] }] -> [Maybe, No, Yes { id : U32, size : [Small U8, Tiny] }]
in_padding = |value|
    when value is
        Yes({ size: Big(_) }) -> Maybe
        rest -> rest

expect
    inputs = [No, Yes({ id: 1, size: Big(1) }), Yes({ id: 2, size: Small(3) }), Yes({ id: 4, size: Tiny })]
    List.map(inputs, in_padding) == [No, Maybe, Yes({ id: 2, size: Small(3) }), Yes({ id: 4, size: Tiny })]

# A record of no size makes the union around it a packed one, and the way back gives it room.
vanish : [P { s : [X, Y Str] } [U, V], Q] -> [O, P { s : [X] } [U, V], Q]
vanish = |value|
    when value is
        P({ s: Y(_) }, _) -> O
        rest -> rest

appear : [O, P { s : [X] } [U, V], Q] -> [P { s : [W, X] } [U, V], Q]
appear = |value|
    when value is
        O | P({ s: X }, U) -> P({ s: W }, U)
        rest -> rest

expect
    inputs = [P({ s: X }, V), P({ s: Y(long("y")) }, V), Q]
    List.map(inputs, |value| appear(vanish(value))) == [P({ s: X }, V), P({ s: W }, U), Q]

# A field comes out of a counted cell, and the recursive values in it are moved whole.
Tree : [Leaf Str, Node { left : Tree, mark : [Black, Red], right : Tree }]

black : { name : Str, tree : Tree } -> { name : Str, tree : [Node { left : Tree, mark : [Black], right : Tree }, Other] }
black = |named|
    when named is
        { tree: Leaf(_) } | { tree: Node({ mark: Red }) } -> { name: named.name, tree: Other }
        rest -> rest

expect
    node = |mark| Node({ left: Leaf(long("l")), mark, right: Leaf(long("r")) })
    black({ name: long("n"), tree: node(Black) }) == { name: long("n"), tree: node(Black) }

# The alternatives match records of different types.
either : [Left (Str, [A, B Str]), Right (Str, [A, C (List Str)])] -> (Str, [B Str, C (List Str), D])
either = |value|
    when value is
        Left((name, A)) | Right((name, A)) -> (name, D)
        Left(pair) | Right(pair) -> pair

expect
    inputs = [Left((long("1"), B(long("b")))), Right((long("2"), C([long("c")]))), Right((long("3"), A))]
    List.map(inputs, either) == [(long("1"), B(long("b"))), (long("2"), C([long("c")])), (long("3"), D)]

# The subject is built only for the name.
both : [None, Some Str], [None, Some (List Str)] -> Result ([Some Str], [Some (List Str)]) [Missing]
both = |left, right|
    when (left, right) is
        (None, _) | (_, None) -> Err(Missing)
        pair -> Ok(pair)

expect both(Some(long("l")), Some([long("r")])) == Ok((Some(long("l")), Some([long("r")])))
expect both(Some(long("l")), None) == Err(Missing)
