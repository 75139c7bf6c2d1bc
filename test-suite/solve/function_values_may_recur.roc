# A top-level value may refer to itself from inside a lambda, if it is a function or wraps one.

Counter := Str -> U64

count = |@Counter(counter), text| counter(text)

lazy = |make| @Counter(|text| count(make({}), text))

after = |prefix, next|
    @Counter(
        |text|
            if Str.starts_with(text, prefix) then
                1 + count(next, Str.drop_prefix(text, prefix))
            else
                0,
    )

opening = after("(", closing)

closing = after(")", lazy(|{}| opening))

doubled = |function| |n| 2 * function(n)

power = doubled(|n| if n == 1 then 1 else power(n - 1))

expect count(opening, "()()x") == 4
expect power(10) == 1024
