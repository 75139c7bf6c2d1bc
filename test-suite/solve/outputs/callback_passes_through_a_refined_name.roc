# The callback's further tags reach the result by way of `?`.
once : (U8 -> Result U8 [Stalled]) -> Result U8 [Stalled, Idle]
once = |step|
    n = step(0)?
    if n == 0 then Err(Idle) else Ok(n)

expect once(|_| Err(Summit("cairn"))) == Err(Summit("cairn"))
expect once(|n| Ok(n)) == Err(Idle)

# A body that lists all of its own result closes the callback, so that the result stays open.
deep : (U8 -> Result U8 [Stalled]), U8 -> Result U8 [Stalled, Idle]
deep = |step, depth|
    n = step(depth)?
    if depth == 0 then
        Ok(n)
    else
        when deep(step, depth - 1) is
            Ok(m) -> Ok(m + n)
            Err(Stalled) | Err(Idle) -> Err(Idle)

expect [deep(Ok, 2), Err(Lost)] == [Ok(3), Err(Lost)]

# The parameter and the result of an alias each have a tail of their own.
Endo a : a -> a

flip : Endo [Up, Down]
flip = |way|
    when way is
        Up -> Down
        Down -> Up

expect [flip(Up), Sideways] == [Down, Sideways]
