# A comparison that fails shows both sides, and where they differ if they are large.
#@ failures 6
#@ snapshot test

double = |n| n * 2

expect double(2) + 1 == 4

expect
    limit = 3
    double(1) == 2 and double(2) <= limit and double(3) == 0

expect List.first(["a"]) != Ok("a")

expect (if double(1) == 2 then Some(Str.repeat("ab", 20)) else None) == None

expect List.range({ start: At(1), end: At(40) }) == List.range({ start: At(1), end: At(40) }) |> List.set(3, 0) |> List.drop_at(30)

expect List.is_empty([1]) and 1 == 2
