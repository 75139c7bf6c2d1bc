word = |text|
    when text is
        "" -> 0
        "one" -> 1
        "two" -> 2
        "three" -> 3
        _ -> 9

expect List.map(["", "one", "two", "three", "six", "seven"], word) == [0, 1, 2, 3, 9, 9]

sign : F64 -> Str
sign = |number|
    when number is
        0 -> "zero"
        -1.5 -> "low"
        _ -> "other"

expect List.map([0, -0.0, -1.5, 2], sign) == ["zero", "zero", "low", "other"]

wide : I128 -> U8
wide = |number|
    when number is
        -1 -> 1
        18446744073709551616 -> 2
        0 -> 3
        _ -> 4

expect List.map([-1, 18446744073709551616, 0, 18446744073709551615], wide) == [1, 2, 3, 4]

ends = |list|
    when list is
        [] -> []
        [only] -> [only]
        [first, .. as middle, last] if first == last -> middle
        [.., 0] | [0, ..] -> [0]
        [_, .. as rest] -> rest

expect List.map([[], [1], [2, 3, 4, 2], [5, 0], [0, 5], [6, 7, 8]], ends) == [[], [1], [3, 4], [0], [0], [7, 8]]

# A guard that fails lets the next alternative bind the name.
positive = |triple|
    when triple is
        (n, _, 1) | (_, n, _) if n > 0 -> n
        _ -> 0

expect [positive((1, 2, 1)), positive((0, 2, 1)), positive((0, 0, 1))] == [1, 2, 0]

whole = |left, right|
    when (left, right) is
        (0, _) -> (1, 1)
        pair -> pair

expect [whole(0, 5), whole(2, 3)] == [(1, 1), (2, 3)]

(Low(amount) | High(amount)) = if word("one") == 1 then High(4) else Low(5)

expect amount == 4
