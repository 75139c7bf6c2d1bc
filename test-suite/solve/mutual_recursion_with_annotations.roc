# Each function sees the other's annotation, so their variables need not be one.
evens : List a -> List a
evens = |items|
    when items is
        [] -> []
        [first, .. as rest] -> List.prepend(odds(rest), first)

odds : List b -> List b
odds = |items| evens(List.drop_first(items, 1))

sum : List U8 -> Result U8 [Empty, Zero]
sum = |items|
    when items is
        [] -> Err(Empty)
        [only] -> Ok(only)
        [first, .. as rest] -> Ok(first + checked(rest)?)

checked : List U8 -> Result U8 [Empty, Zero]
checked = |items| if List.contains(items, 0) then Err(Zero) else sum(items)

expect evens([1, 2, 3]) == [1, 3] and odds(["a", "b"]) == ["b"]
expect sum([1, 2, 3]) == Ok(6) and sum([1, 0]) == Err(Zero)
