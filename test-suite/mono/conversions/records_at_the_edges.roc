#: warning redundant-branch
long = |text| Str.repeat(text, 40)

# An optional field is there in one specialisation and not in another.
sized = |job|
    when job is
        { state: Queued, size ?? 1u8 } -> Err(size)
        rest -> Ok(rest)

expect sized({ state: Queued }) == Err(1)
expect sized({ state: Done(long("d")) }) == Ok({ state: Done(long("d")) })
expect sized({ state: Running, size: 5 }) == Ok({ state: Running, size: 5 })

# No value reaches the name, and its fields are still read.
unreached : { name : Str, state : [A, B] } -> Str
unreached = |job|
    when job is
        { state: A } -> "a"
        { state: B } -> "b"
        never -> Str.concat(never.name, Inspect.to_str({ never & name: "" }))

expect unreached({ name: long("n"), state: B }) == "b"

# In one specialisation, nothing is left for the name.
rest_of = |job|
    when job is
        { state: A } -> []
        rest -> [(rest.name, rest.state)]

expect rest_of({ name: long("n"), state: A }) == []
expect rest_of({ name: long("n"), state: B(long("b")) }) == [(long("n"), B(long("b")))]

# A name of any type at all is passed on.
passed = |result|
    when result is
        Ok(value) -> Good(value)
        Err(why) -> Bad(why)

expect passed(Err({ code: 3u8, why: Gone(long("g")) })) == Bad({ code: 3, why: Gone(long("g")) })
expect passed(Ok([(A, long("a"))])) == Good([(A, long("a"))])
expect
    when passed(Ok({ run: |n| n + 1u8 })) is
        Good(job) -> (job.run)(1) == 2
        Bad(_) -> Bool.false

# The name is for an element of a list, and has a function and an opaque value beside the union.
Id := Str implements [Eq]

first : List { id : Id, run : U8 -> U8, state : [A, B, C] } -> Result (Id, U8, [B, C]) [None]
first = |jobs|
    when jobs is
        [] | [{ state: A }, ..] -> Err(None)
        [job, ..] -> Ok((job.id, (job.run)(1), job.state))

expect
    step = Num.to_u8(Str.count_utf8_bytes(long("s")))
    first([{ id: @Id(long("i")), run: |n| n + step, state: C }]) == Ok((@Id(long("i")), 41, C))

# A guard reads a field, and the branches after it convert for themselves.
guarded : ([A, B, C], Str) -> ([B, C], Str)
guarded = |pair|
    when pair is
        (A, text) -> (B, text)
        some if Str.is_empty(some.1) and some.0 == C -> (some.0, "empty")
        some -> if some.0 == B or Str.is_empty(some.1) then some else (some.0, Str.concat(some.1, "!"))

expect List.map([(A, ""), (C, ""), (B, long("b")), (C, long("c"))], guarded) == [(B, ""), (C, "empty"), (B, long("b")), (C, "${long("c")}!")]

# A narrowed record is matched again, and passed on by `?`.
again : Result U8 { line : U8, why : [Busy, Gone Str, Late] } -> Result U8 { line : U8, why : [Gone Str, Other] }
again = |result|
    retried =
        when result is
            Err({ why: Busy }) -> Ok(0)
            Err(failure) ->
                when failure is
                    { why: Late } -> Ok(failure.line)
                    gone -> Err(gone)
            Ok(n) -> Ok(n)
    Ok(retried? + 1)

expect again(Err({ line: 4, why: Late })) == Ok(5)
expect again(Err({ line: 4, why: Gone(long("g")) })) == Err({ line: 4, why: Gone(long("g")) })
