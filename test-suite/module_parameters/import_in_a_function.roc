summary = |step|
    import Counter { step, limits: { top } } exposing [count, table]
    top = step * 3
    through_a_local = |n| count(n)
    in_a_lambda = List.map([1, 2], |index| Counter.lookup(index))
    (through_a_local(0), List.map([0], count), table, in_a_lambda, Counter.first)

expect summary(1) == (3, [3], [0, 1, 2], [1, 2], 0)
expect summary(2) == (3, [3], [0, 2, 4, 6, 8, 10], [2, 4], 0)

# The types of the arguments may follow those of a generic function around the import.
apply_twice = |change, value|
    import Twice { change }
    Twice.twice(value)

expect apply_twice(|n| n + 1, 1u8) == 3
expect apply_twice(|text| "${text}!", "a") == "a!!"

# A function of the module keeps its arguments after the block has ended.
counter = |top|
    import Counter { step: 1, limits: { top } }
    Counter.count

expect List.map([2, 5], counter) |> List.map(|count| count(0)) == [2, 5]
