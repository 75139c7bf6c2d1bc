#: error syntax never closed
#@ snapshot diagnostics

main = List.map([1, 2], |n|
    double = Num.mul(n, 2
    double + 1
)
