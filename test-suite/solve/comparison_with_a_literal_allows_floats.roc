# Comparing with a whole-number literal leaves the kind of number open.

divide = |top, bottom| if bottom == 0 then Err(DivByZero) else Ok(top / bottom)

factorial = |n| if n == 0 then 1 else n * factorial(n - 1)

expect Result.is_ok(divide(1f64, 2))
expect Result.is_err(divide(1f64, -0.0))
expect Num.to_str(factorial(5f32)) == "120"
