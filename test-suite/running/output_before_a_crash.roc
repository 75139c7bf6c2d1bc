#: prints written first
#: crashes then this
#@ executable
app [main!] { pf: platform "cli" }

import pf.Stdout

main! = |_|
    Stdout.line!("written first")?
    crash "then this"
