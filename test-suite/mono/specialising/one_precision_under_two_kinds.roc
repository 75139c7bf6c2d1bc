# The kind decides, and a precision of the other kind gives way to the default.

mean : List (Num a) -> Frac a
mean = |numbers| Num.to_frac(List.sum(numbers)) / Num.to_frac(List.len(numbers))

nearest : Frac a -> Int a
nearest = |number| Num.round(number)

odd : Int Binary64
odd = 3

expect Inspect.to_str(mean([1u8, 2])) == "1.5"
expect Inspect.to_str(mean([1f64, 2])) == "1.5"
expect Num.bitwise_and(nearest(2.5f64), 1) == 1
expect Num.shift_left_by(odd, 1) == 6
