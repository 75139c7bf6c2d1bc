#@ snapshot parse canonicalize solve
#: prints one
#: prints two
app [main!] { pf: platform "https://example.invalid/cli.tar.br" }

import pf.Stdout

main! = |_|
    Stdout.line!("one")?
    Stdout.line!("two")
