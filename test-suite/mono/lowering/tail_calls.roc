depth = 300_000

through_when = |n|
    when n is
        0 -> "when"
        _ -> through_when(n - 1)

through_logic = |n| n == 0 or (n > 0 and through_logic(n - 1))

through_return = |n|
    if n > 0 then
        return through_return(n - 1)
    else
        "return"

through_captures = |start, step|
    even = |n| if n <= 0 then "even" else odd(n - step)
    odd = |n| if n <= 0 then "odd" else even(n - step)
    even(start)

expect through_when(depth) == "when"
expect through_logic(depth)
expect through_return(depth) == "return"
expect through_captures(depth + 1, 1) == "odd"
