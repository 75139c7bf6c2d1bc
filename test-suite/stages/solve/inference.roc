#@ snapshot solve
identity = |x| x

compose = |f, g| |x| g(f(x))

numbers = |a, b, c| (a + 1, b // 2, c / 2)

open_record = |record| record.name

open_tuple = |tuple| tuple.1

open_union = |flag| if flag then Yes else No(0u8)

closed_union = |answer|
    when answer is
        Yes -> 1u8
        No -> 0

optional = |{ size ?? 1u8 }| size

bounded = |a, b| a == b

recursive = |chain|
    when chain is
        End -> 0u64
        Link(rest) -> 1 + recursive(rest)

generalised_local = |n|
    twice = |x| (x, x)
    (twice(n), twice("a"))

(first, second) = ("a", 2u8)
