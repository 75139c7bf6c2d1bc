#: prints (Ok "one") (Ok "") (Ok [116, 119, 111, 10]) (Err EndOfFile)
#@ stdin one
#@ stdin
#@ stdin two
#@ exit 7
#@ executable

# Reading by lines and reading the rest share one position in the input.
app [main!] { pf: platform "basic-cli" }

import pf.Stdin
import pf.Stdout

main! = |_arguments|
    first = Inspect.to_str(Stdin.line!({}))
    second = Inspect.to_str(Stdin.line!({}))
    rest = Inspect.to_str(Stdin.read_to_end!({}))
    Stdout.write!("${first} ${second} ${rest} ")?
    Stdout.line!(Inspect.to_str(Stdin.line!({})))?
    Err(Exit(7, ""))
