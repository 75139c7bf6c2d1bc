# Parser combinators, which are closures that no optimiser sees through, over arithmetic.

Parser a : List U8 -> Result (a, List U8) [NoMatch]

satisfy : (U8 -> Bool) -> Parser U8
satisfy = |wanted|
    |input|
        when input is
            [first, .. as rest] if wanted(first) -> Ok((first, rest))
            _ -> Err(NoMatch)

map : Parser a, (a -> b) -> Parser b
map = |parser, transform|
    |input| parser(input) |> Result.map_ok(|(value, rest)| (transform(value), rest))

both : Parser a, Parser b, (a, b -> c) -> Parser c
both = |first, second, combine|
    |input|
        (a, middle) = first(input)?
        (b, rest) = second(middle)?
        Ok((combine(a, b), rest))

either : Parser a, Parser a -> Parser a
either = |first, second|
    |input| first(input) |> Result.on_err(|_| second(input))

chain : Parser a, Parser b, (a, b -> a) -> Parser a
chain = |first, more, combine|
    repeat = |value, input|
        when more(input) is
            Ok((next, rest)) -> repeat(combine(value, next), rest)
            Err(_) -> Ok((value, input))
    |text|
        (start, after) = first(text)?
        repeat(start, after)

symbol : U8 -> Parser U8
symbol = |byte| satisfy(|found| found == byte)

expression : {} -> Parser I64
expression = |{}|
    digit = map(satisfy(|byte| byte >= '0' and byte <= '9'), |byte| Num.to_i64(byte - '0'))
    number = chain(digit, digit, |a, b| a * 10 + b)
    inner = |input| expression({})(input)
    nested = both(both(symbol('('), inner, |_, value| value), symbol(')'), |value, _| value)
    atom = either(number, nested)
    product = chain(atom, both(symbol('*'), atom, |_, value| value), |a, b| (a * b) % 1_000_003)
    chain(product, both(symbol('+'), product, |_, value| value), |a, b| (a + b) % 1_000_003)

source : I64, I64 -> Str
source = |depth, seed|
    if depth == 0 then
        Num.to_str(seed % 1000)
    else
        left = source(depth - 1, (seed * 31 + 7) % 65_521)
        right = source(depth - 1, (seed * 17 + 3) % 65_521)
        if seed % 3 == 0 then "(${left}+${right})" else if seed % 3 == 1 then "${left}*${right}" else "${left}+${right}"

main =
    text = source(12, 1)
    List.range({ start: At(1), end: At(500) })
    |> List.walk(0, |sum, n|
        when expression({})(Str.to_utf8("${text}+${Num.to_str(n)}")) is
            Ok((value, _)) -> sum + value
            Err(NoMatch) -> sum
    )
