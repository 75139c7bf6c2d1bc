module [half]

half : U8 -> U8
half = |n|
    expect Num.is_even(n)
    n // 2

expect half(4) == 2
