#: error type-mismatch `[Left, Right]`
apply : Result [Left, Right] {} -> U8
apply = |result|
    when result is
        Ok(side) -> side(1)
        Err(_) -> 0
