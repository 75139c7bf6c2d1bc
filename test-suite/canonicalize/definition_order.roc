#@ snapshot canonicalize
expect
    last = first + answer
    first = 1
    last == 43

answer = if is_even(10) then 42 else 0
is_even = |n| n == 0 or is_odd(n - 1)
is_odd = |n| n != 0 and is_even(n - 1)

late_default = |options|
    { size ?? fallback } = options
    fallback = 8
    size

expect late_default({}) == 8
