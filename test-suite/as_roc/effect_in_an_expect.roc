# A top-level `expect` may call an effectful function, with a warning.
#: warning effect-in-expect
module []

total! : List Str, (Str => U64) => U64
total! = |names, measure!| List.walk!(names, 0, |sum, name| sum + measure!(name))

expect total!(["ash", "birch"], Str.count_utf8_bytes) == 8
