# A bare tag stays undecided on its way through a name that a branch binds.
operators = Dict.from_list([("+", Add), ("-", Subtract)])

by_branch = |text|
    when Dict.get(operators, text) is
        Ok(make) -> make(1, 2)
        Err(_) -> Unknown

by_default = |n|
    make = List.first([Left, Right]) ?? Middle
    make(n)

by_try = |text|
    make = (if text == "L" then Ok(Left) else if text == "R" then Ok(Right) else Err(Bad))?
    Ok(make(1))

as_argument = |flag|
    when (if flag then Up else Down) is
        make -> (List.map([1], make), List.map([2], make))

in_a_payload = |flag|
    kept =
        when (if flag then Some(Up) else Gone) is
            Gone -> Some(Down)
            other -> other
    when kept is
        Some(make) -> make("x")

expect by_branch("-") == Subtract(1, 2)
expect by_default(1) == Left(1)
expect by_try("R") == Ok(Right(1))
expect as_argument(Bool.true) == ([Up(1)], [Up(2)])
expect in_a_payload(Bool.true) == Up("x")
expect in_a_payload(Bool.false) == Down("x")
