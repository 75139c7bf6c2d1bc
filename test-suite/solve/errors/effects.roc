#: warning effect-name `greet!`
#: error type-mismatch `->` says that it is pure
#: error type-mismatch top level
#: error type-mismatch a pure function calls an effectful one
#: warning effect-name `twice!`
#: warning unused thrown away
#@ snapshot diagnostics
app [main!] { pf: platform "basic-cli" }

import pf.Stdout

greet = |name| Stdout.line!(name)

shout! : Str -> Result {} _
shout! = |text| Stdout.line!(text)

banner = Stdout.line!("hello")

twice : ({} => {}) => {}
twice = |action!|
    action!({})
    action!({})

main! = |_|
    _ = (greet, shout!, banner, twice)
    _ = List.map(["a"], |line| Stdout.line!(line))
    Ok({})
