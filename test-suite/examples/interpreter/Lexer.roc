## Cuts text into tokens.
module [Token, tokens, show]

Token : [Integer I64, Word Str, Symbol Str]

keywords = Set.from_list(["let", "in", "if", "then", "else", "fn", "and"])

tokens : Str -> Result (List Token) [StrayCharacter Str, TooLarge Str]
tokens = |text| scan(Str.to_utf8(text), [])

scan : List U8, List Token -> Result (List Token) [StrayCharacter Str, TooLarge Str]
scan = |bytes, found|
    when bytes is
        [] -> Ok(found)
        [' ', .. as rest] | ['\n', .. as rest] -> scan(rest, found)
        ['=', '=', .. as rest] -> scan(rest, List.append(found, Symbol("==")))
        ['-', '>', .. as rest] -> scan(rest, List.append(found, Symbol("->")))
        [byte, ..] if is_digit(byte) ->
            (digits, rest) = span(bytes, is_digit)
            integer = Str.to_i64(digits) ? |InvalidNumStr| TooLarge(digits)
            scan(rest, List.append(found, Integer(integer)))

        [byte, ..] if is_letter(byte) ->
            (word, rest) = span(bytes, is_letter)
            token = if Set.contains(keywords, word) then Symbol(word) else Word(word)
            scan(rest, List.append(found, token))

        [byte, .. as rest] ->
            character = Str.from_utf8_lossy([byte])
            if Str.contains("+-*/<=()", character) then
                scan(rest, List.append(found, Symbol(character)))
            else
                Err(StrayCharacter(character))

span : List U8, (U8 -> Bool) -> (Str, List U8)
span = |bytes, belongs|
    size = List.find_first_index(bytes, |byte| !belongs(byte)) ?? List.len(bytes)
    { before, others } = List.split_at(bytes, size)
    (Str.from_utf8_lossy(before), others)

is_digit = |byte| '0' <= byte and byte <= '9'

is_letter = |byte| ('a' <= byte and byte <= 'z') or byte == '_'

show : Token -> Str
show = |token|
    when token is
        Integer(integer) -> Num.to_str(integer)
        Word(text) | Symbol(text) -> text

expect tokens("fn x->12") == Ok([Symbol("fn"), Word("x"), Symbol("->"), Integer(12)])
