#: type same : [Down, Up], [Left, Right] -> Num *
same = |row, column|
    when (row, column) is
        (Up, _) -> 1
        (_, Left) -> 2
        (Down, Right) -> 3

#: type first_error : [Err a, Ok b], [Err a, Ok c] -> [Err a, Ok (b, c)]
first_error = |a, b|
    when (a, b) is
        (Err(e), _) -> Err(e)
        (_, Err(e)) -> Err(e)
        (Ok(x), Ok(y)) -> Ok((x, y))

#: type either : [Up], [Left] -> Num *
#: warning redundant-branch
either = |row, column|
    when (row, column) is
        (Up, _) -> 1
        (_, Left) -> 2

expect first_error(Ok(1), Err(Late)) == Err(Late)
