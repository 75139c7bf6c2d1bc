# Each failure goes directly to its handler.
#@ snapshot mono

score : I64 -> I64
score = |n|
    positive = |x| if x > 0 then Ok(x) else Err(NotPositive)
    small = |x| if x < 100 then Ok(x) else Err(TooLarge(x))
    checked = |x| Ok(small(positive(x)?)? * 2)
    when checked(n) is
        Ok(doubled) -> doubled
        Err(NotPositive) -> 0
        Err(TooLarge(x)) -> x
