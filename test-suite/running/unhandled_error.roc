#: crashes EndOfFile
#@ executable
#@ snapshot run
app [main!] { pf: platform "cli" }

import pf.Stdin
import pf.Stdout

main! = |_| Stdout.line!(Stdin.line!({})?)
