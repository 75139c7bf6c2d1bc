# After the name of a function, `?` applies to the call. After a value, it applies to the value.

half = |n| if n % 2 == 0 then Ok(n // 2) else Err(Odd)

sum = |numbers| Ok(half?(List.get?(numbers, 0)) + (numbers |> List.get?(1)))

apply = |found, n| Ok(found?(n))

expect sum([8, 1]) == Ok(5)
expect sum([7, 1]) == Err(Odd)
expect sum([8]) == Err(OutOfBounds)
expect apply(Ok(Num.neg), 3) == Ok(-3)
