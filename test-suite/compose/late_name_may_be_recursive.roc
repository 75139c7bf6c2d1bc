# A name that goes back into the parameter is at a recursion point. One that goes into a result is not.
#: type count : [Cons * a]* as a -> Num *
#: type last : (Num * -> Result a []b) -> [Err [Later []b]b, Ok a]
count = |list|
    when list is
        Cons(_, rest) -> 1 + count(rest)
        _ -> 0

last = |probe|
    _ = probe(1)?
    Result.map_err(probe(2), Later)

expect count(Cons(1, Cons(2, Nil))) == 2
expect last(|n| if n == 2 then Err(Stuck) else Ok(n)) == Err(Later(Stuck))
