# Loops over lists that change in place, with closures: a sieve, a histogram, a knapsack and a sort.

cross_out : List Bool, U64, U64 -> List Bool
cross_out = |flags, index, step|
    if index < List.len(flags) then cross_out(List.set(flags, index, Bool.false), index + step, step) else flags

count_primes : U64 -> U64
count_primes = |limit|
    List.range({ start: At(2), end: At(1000) })
    |> List.walk(
        List.repeat(Bool.true, limit),
        |flags, n| if List.get(flags, n) ?? Bool.false then cross_out(flags, n * n, n) else flags,
    )
    |> List.count_if(|flag| flag)

histogram : List U64, U64 -> List U64
histogram = |values, buckets|
    List.walk(values, List.repeat(0, buckets), |counts, value| List.update(counts, value % buckets, |n| n + 1))

knapsack : List U64, U64 -> U64
knapsack = |items, capacity|
    rooms = List.range({ start: At(0), end: At(capacity) })
    best = List.walk(items, List.repeat(0, capacity + 1), |table, item|
        weight = item % 100 + 1
        List.walk_backwards(rooms, table, |row, room|
            if room < weight then
                row
            else
                taken = (List.get(row, room - weight) ?? 0) + item % 1000
                List.update(row, room, |skipped| Num.max(skipped, taken))
        )
    )
    List.last(best) ?? 0

round : U64 -> U64
round = |seed|
    values = List.range({ start: At(0), end: Length(100_000) }) |> List.map(|n| ((n * n + seed) * 7919) % 1_000_003)
    evens = values |> List.keep_if(Num.is_even) |> List.map(|n| n // 2 + seed)
    sorted = List.sort_with(List.take_first(evens, 10_000), Num.compare)
    weighted = List.walk_with_index(sorted, 0, |sum, value, index| sum + value * index)
    fullest = List.max(histogram(values, 1024)) ?? 0
    weighted + fullest + knapsack(List.take_first(values, 200), 5000) + count_primes(500_000 + seed)

main = List.range({ start: At(1), end: At(30) }) |> List.map(round) |> List.sum
