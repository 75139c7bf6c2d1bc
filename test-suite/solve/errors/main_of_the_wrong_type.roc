#: error type-mismatch `main!` has the wrong type
#@ snapshot diagnostics
app [main!] { pf: platform "basic-cli" }

main! = |_| Err("no")
