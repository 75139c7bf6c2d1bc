#@ snapshot mono
#@ unoptimised
both : Result U8 {}, Result U8 {} -> U8
both = |left, right|
    when (left, right) is
        (Ok(x), Ok(y)) -> x + y
        (Ok(n), _) | (_, Ok(n)) -> n
        _ -> 0
