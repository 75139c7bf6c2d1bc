#: prints first
#: prints second
#: prints hello, third
#@ stdin hello
app [main!] { host: platform "anything" }

import host.Stdin
import host.Stdout

main! = |_|
    greet = |name| "${prefix}, ${name}"
    Stdout.line!("first")?
    prefix = ask!("second")?
    Stdout.line!(greet("third"))

ask! = |question|
    Stdout.line!(question)?
    Stdin.line!({})
