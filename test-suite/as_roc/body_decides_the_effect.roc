# With no annotation the body says whether a function is effectful. A `!` that is missing or needless is only a warning.
#: warning effect-name
#: warnings 2
module [announce!]

shout! = |text| Str.concat(text, "!")

headline : Str -> Str
headline = |text| shout!(text)

announce! : List Str, (Str => {}) => {}
announce! = |lines, say!|
    one = |line| say!(headline(line))
    List.for_each!(lines, one)

expect headline("land") == "land!"
expect List.map(["a"], shout!) == ["a!"]
