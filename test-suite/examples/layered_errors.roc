# : prints ["port 8080", "port 80", "port 443", "`http` is not a number", "22 is reserved"]
# : narrowed other : [Alias Str, NotANumber Str, Reserved U16]
# : narrowed rest : [NotANumber Str, Reserved U16]
# @ executable

# Each layer handles one error, and the type of what it passes on no longer has that tag.

read_port : Str -> Result U16 [Blank, Alias Str, NotANumber Str, Reserved U16]
read_port = |text|
    when Str.to_u16(text) is
        Ok(port) -> if port < 1024 then Err(Reserved(port)) else Ok(port)
        Err(_) if text == "" -> Err(Blank)
        Err(_) if Str.starts_with(text, "@") -> Err(Alias(text))
        Err(_) -> Err(NotANumber(text))

with_default : Str -> Result U16 [Alias Str, NotANumber Str, Reserved U16]
with_default = |text|
    when read_port(text) is
        Ok(port) -> Ok(port)
        Err(Blank) -> Ok(80)
        Err(other) -> Err(other)

with_aliases : Str -> Result U16 [NotANumber Str, Reserved U16]
with_aliases = |text|
    when with_default(text) is
        Ok(port) -> Ok(port)
        Err(Alias(name)) -> if name == "@secure" then Ok(443) else Err(NotANumber(name))
        Err(rest) -> Err(rest)

# Two errors are left, so two branches cover them.
describe : Str -> Str
describe = |text|
    when with_aliases(text) is
        Ok(port) -> "port ${Num.to_str(port)}"
        Err(NotANumber(given)) -> "`${given}` is not a number"
        Err(Reserved(port)) -> "${Num.to_str(port)} is reserved"

main = List.map(["8080", "", "@secure", "http", "22"], describe)
