# Each call passes a lambda that captures the last, which specialising must not follow for ever.
#: prints 55

sum : U64, (U64 -> U64) -> U64
sum = |n, finish| if n == 0 then finish(0) else 0 + sum(n - 1, |total| finish(total + n)) * 1

main = sum(10, |total| total)
