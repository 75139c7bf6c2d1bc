module [Parser, Named, run, fail, map, digit, or_else, name, unname]

Named e := { parser : Parser U8 e, label : Str }
Parser a e := Str -> Result a [Bad Str]e

run : Parser a e, Str -> Result a [Bad Str]e
run = |@Parser(parse), text| parse(text)

fail = |error| @Parser(|_| Err(error))

map : Parser a e, (a -> b) -> Parser b e
map = |@Parser(parse), change| @Parser(|text| Result.map_ok(parse(text), change))

digit : Parser U8 [Empty]
digit = @Parser(|text| if text == "" then Err(Empty) else Str.to_u8(text) |> Result.map_err(|_| Bad(text)))

or_else : Parser a [Empty]e, a -> Parser a e
or_else = |@Parser(parse), default|
    @Parser(|text|
        when parse(text) is
            Err(Empty) -> Ok(default)
            other -> other)

name = |parser| @Named({ parser, label: "a name" })

unname : Named e -> Parser U8 e
unname = |@Named(named)| named.parser
