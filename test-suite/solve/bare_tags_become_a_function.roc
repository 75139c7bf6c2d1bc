wrap = |good| if good then Ok("yes") else Err("no")

expect
    make = if 1 < 2 then Ok else Err
    make("yes") == wrap(Bool.true)
