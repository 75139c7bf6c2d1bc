#: error syntax line up with the first
#: error syntax without a result
#: error syntax not indented
#@ snapshot diagnostics

name = |n|
    when n is
        0 -> "zero"
          1 -> "one"
        _ -> "more"

half = |n|
    part = n // 2

twice = |n|
n * 2

main = name(half(twice(1)))
