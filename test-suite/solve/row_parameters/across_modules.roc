#: type twice : Parser U8 a -> Parser U8 a
#: type lenient : Parser U8 *
#: type named : Parser U8 a -> Named a
#: prints (Ok(7), Ok(8), Err(Bad("x")), Err(Late("by an hour")))
import Parser exposing [Parser]

twice : Parser U8 e -> Parser U8 e
twice = |parser| Parser.map(parser, |n| n * 2)

lenient = Parser.or_else(twice(Parser.digit), 7)

named = |parser| Parser.name(parser)

late = Parser.unname(named(Parser.fail(Late("by an hour"))))

main = (Parser.run(lenient, ""), Parser.run(lenient, "4"), Parser.run(lenient, "x"), Parser.run(late, ""))
