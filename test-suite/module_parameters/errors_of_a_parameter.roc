#: prints ((Ok "a"), (Err (Down 3)), (Ok "later"), (Err Empty), (Err (Gone "x")))
app [main!] { pf: platform "basic-cli" }

import pf.Stdout
import Net { send!: first! } as First
import Net { send!: second! } as Second

first! : Str => Result Str [Busy, Down U8]
first! = |url| if url == "down" then Err(Down(3)) else if url == "busy" then Err(Busy) else Ok(url)

second! : Str => Result Str [Busy, Gone Str]
second! = |url| if url == "" then Ok("") else Err(Gone(url))

main! = |_|
    all = (First.get!("a"), First.get!("down"), First.retry!("busy"), Second.get!(""), Second.retry!("x"))
    Stdout.line!(Inspect.to_str(all))
