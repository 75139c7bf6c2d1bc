# Each way to fail takes down one expect, and the rest still run.
#@ failures 5
#@ snapshot test
depth : U64 -> U64
depth = |n| 1 + depth(n + 1)

expect
    found = List.map(["a", "b"], |word| { word, size: Ok(1) })
    wanted = []
    found == wanted

expect if List.is_empty([]) then crash "nothing here" else Bool.true

expect Num.max_u8 + 1 == 0

expect 1 // List.len([]) == 0

expect depth(0) == 0

expect Str.concat("still", " runs") == "still runs"
