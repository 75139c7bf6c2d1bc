module { step, limits: { top }, start ?? 0 } -> [count, table, lookup, even, odd, Tally, tally, pair, first, same]

Tally := U64 implements [Eq { is_eq }, Inspect]

is_eq = |@Tally(a), @Tally(b)| a % 10 == b % 10

tally = |{}| @Tally(count(0))

# A default and a nested parameter, read by a recursive function.
count : U64 -> U64
count = |n| if start + n * step >= top then n else count(n + 1)

table : List U64
table = List.range({ start: At(0), end: Before(top) }) |> List.map(|n| n * step)

lookup = |index|
    find = |list| List.get(list, index) ?? start
    find(table)

even = |n| n < step or odd(n - step)
odd = |n| n >= step and even(n - step)

(first, second) = (start, step)

pair = |extra| (extra, second)

same = count

expect @Tally(1) == @Tally(11)
