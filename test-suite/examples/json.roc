# : prints {"name":"Zoë \"Z\" 🦉","tags":["a","b"],"size":{"width":1.5,"height":-200},"owner":null}
# : prints size.height is -200
# : prints tags.1 is "b"
# : prints tags.2 is missing, so it is null
# : prints name.first: a string has no parts
# : prints byte 6: expected a value, found `]`
# : prints byte 5: expected `:`, found `1`
# : prints the text ends too soon
# : prints byte 2: `\q` is no escape
# : narrowed unreadable : [BadEscape U64 U8, BadNumber U64, EndOfText, Unexpected U64 U8 Str]
# @ executable
# Reads JSON, looks values up by path, and writes it back.
app [main!] { pf: platform "basic-cli" }

import pf.Stdout

Json : [Null, Truth Bool, Number F64, Text Str, Array (List Json), Object (List (Str, Json))]

Cursor : { rest : List U8, offset : U64 }

Problem : [BadEscape U64 U8, BadNumber U64, EndOfText, Unexpected U64 U8 Str]

Parsed a : Result (a, Cursor) Problem

# Reading

parse : Str -> Result Json Problem
parse = |source|
    (json, after) = value({ rest: Str.to_utf8(source), offset: 0 })?
    end = skip_space(after)
    if List.is_empty(end.rest) then Ok(json) else Err(unexpected(end, "the end"))

advance : Cursor, U64 -> Cursor
advance = |{ rest, offset }, count| { rest: List.drop_first(rest, count), offset: offset + count }

skip_space : Cursor -> Cursor
skip_space = |cursor|
    when cursor.rest is
        [' ', ..] | ['\n', ..] | ['\r', ..] | ['\t', ..] -> skip_space(advance(cursor, 1))
        _ -> cursor

unexpected : Cursor, Str -> Problem
unexpected = |cursor, wanted|
    when cursor.rest is
        [] -> EndOfText
        [byte, ..] -> Unexpected(cursor.offset, byte, wanted)

symbol : Cursor, U8 -> Result Cursor Problem
symbol = |start, byte|
    cursor = skip_space(start)
    if List.starts_with(cursor.rest, [byte]) then
        Ok(advance(cursor, 1))
    else
        Err(unexpected(cursor, quoted_byte(byte)))

value : Cursor -> Parsed Json
value = |start|
    cursor = skip_space(start)
    when cursor.rest is
        ['n', 'u', 'l', 'l', ..] -> Ok((Null, advance(cursor, 4)))
        ['t', 'r', 'u', 'e', ..] -> Ok((Truth(Bool.true), advance(cursor, 4)))
        ['f', 'a', 'l', 's', 'e', ..] -> Ok((Truth(Bool.false), advance(cursor, 5)))
        ['"', ..] -> string(cursor) |> tagged(Text)
        ['[', ..] -> sequence(advance(cursor, 1), ']', value) |> tagged(Array)
        ['{', ..] -> sequence(advance(cursor, 1), '}', member) |> tagged(Object)
        [byte, ..] if byte == '-' or is_digit(byte) -> number(cursor)
        _ -> Err(unexpected(cursor, "a value"))

tagged : Parsed a, (a -> Json) -> Parsed Json
tagged = |parsed, tag| Result.map_ok(parsed, |(content, after)| (tag(content), after))

member : Cursor -> Parsed (Str, Json)
member = |cursor|
    (key, after_key) = string(cursor)?
    (json, after) = value(symbol(after_key, ':')?)?
    Ok(((key, json), after))

sequence : Cursor, U8, (Cursor -> Parsed a) -> Parsed (List a)
sequence = |start, closer, item|
    more = |items, cursor|
        (next, after) = item(cursor)?
        longer = List.append(items, next)
        when symbol(after, ',') is
            Ok(after_comma) -> more(longer, after_comma)
            Err(_) -> Ok((longer, symbol(after, closer)?))
    when symbol(start, closer) is
        Ok(end) -> Ok(([], end))
        Err(_) -> more([], start)

is_digit : U8 -> Bool
is_digit = |byte| '0' <= byte and byte <= '9'

number : Cursor -> Parsed Json
number = |cursor|
    is_past = |byte| !(is_digit(byte) or List.contains(Str.to_utf8("+-.eE"), byte))
    size = List.find_first_index(cursor.rest, is_past) ?? List.len(cursor.rest)
    when List.take_first(cursor.rest, size) |> Str.from_utf8_lossy |> Str.to_f64 is
        Ok(amount) -> Ok((Number(amount), advance(cursor, size)))
        Err(InvalidNumStr) -> Err(BadNumber(cursor.offset))

string : Cursor -> Parsed Str
string = |cursor| characters(symbol(cursor, '"')?, [])

characters : Cursor, List U8 -> Parsed Str
characters = |cursor, bytes|
    when cursor.rest is
        [] | ['\\'] -> Err(EndOfText)
        ['"', ..] -> Ok((Str.from_utf8_lossy(bytes), advance(cursor, 1)))
        ['\\', 'u', ..] ->
            (units, after) = code_units(cursor, [])?
            characters(after, List.concat_utf8(bytes, Str.from_utf16_lossy(units)))

        ['\\', letter, ..] ->
            byte = unescape(letter) ? |NotAnEscape| BadEscape(cursor.offset, letter)
            characters(advance(cursor, 2), List.append(bytes, byte))

        [byte, ..] -> characters(advance(cursor, 1), List.append(bytes, byte))

unescape : U8 -> Result U8 [NotAnEscape]
unescape = |letter|
    when letter is
        '"' | '\\' | '/' -> Ok(letter)
        'b' -> Ok(8)
        'f' -> Ok(12)
        'n' -> Ok('\n')
        'r' -> Ok('\r')
        't' -> Ok('\t')
        _ -> Err(NotAnEscape)

# A run of `\u` escapes is read together, since two of them may make one character.
code_units : Cursor, List U16 -> Parsed (List U16)
code_units = |cursor, units|
    when cursor.rest is
        ['\\', 'u', .. as digits] ->
            hex = Str.from_utf8_lossy(List.take_first(digits, 4))
            unit = Str.to_u16("0x${hex}") ? |InvalidNumStr| BadEscape(cursor.offset, 'u')
            code_units(advance(cursor, 6), List.append(units, unit))

        _ -> Ok((units, cursor))

# Writing

write : Json -> Str
write = |json|
    when json is
        Null -> "null"
        Truth(truth) -> if truth then "true" else "false"
        Number(amount) -> Num.to_str(amount)
        Text(text) -> quote(text)
        Array(items) -> "[${items |> List.map(write) |> Str.join_with(",")}]"
        Object(members) ->
            written = List.map(members, |(key, item)| "${quote(key)}:${write(item)}")
            "{${Str.join_with(written, ",")}}"

quote : Str -> Str
quote = |text|
    escapes = [("\\", "\\\\"), ("\"", "\\\""), ("\n", "\\n"), ("\r", "\\r"), ("\t", "\\t")]
    escaped = List.walk(escapes, text, |so_far, (old, new)| Str.replace_each(so_far, old, new))
    "\"${escaped}\""

# Looking up

part : Json, Str -> Result Json [Missing, NoParts Str]
part = |json, step|
    when json is
        Object(members) ->
            (_, found) = List.find_first(members, |(key, _)| key == step) ? |_| Missing
            Ok(found)

        Array(items) ->
            index = Str.to_u64(step) ? |_| Missing
            List.get(items, index) |> Result.map_err(|_| Missing)

        Null | Truth(_) | Number(_) | Text(_) as scalar -> Err(NoParts(kind(scalar)))

kind : [Null, Truth Bool, Number F64, Text Str] -> Str
kind = |scalar|
    when scalar is
        Null -> "null"
        Truth(_) -> "a boolean"
        Number(_) -> "a number"
        Text(_) -> "a string"

look_up = |source, path| List.walk_try(Str.split_on(path, "."), parse(source)?, part)

answer : Str, Str -> Str
answer = |source, path|
    when look_up(source, path) is
        Ok(json) -> "${path} is ${write(json)}"
        Err(Missing) -> "${path} is missing, so it is null"
        Err(NoParts(what)) -> "${path}: ${what} has no parts"
        Err(unreadable) -> describe(unreadable)

describe : Problem -> Str
describe = |problem|
    when problem is
        EndOfText -> "the text ends too soon"
        BadNumber(offset) -> "byte ${Num.to_str(offset)}: this is no number"
        BadEscape(offset, letter) ->
            "byte ${Num.to_str(offset)}: `\\${Str.from_utf8_lossy([letter])}` is no escape"

        Unexpected(offset, byte, wanted) ->
            "byte ${Num.to_str(offset)}: expected ${wanted}, found ${quoted_byte(byte)}"

quoted_byte : U8 -> Str
quoted_byte = |byte| "`${Str.from_utf8_lossy([byte])}`"

tidy : Str -> Str
tidy = |source|
    when parse(source) is
        Ok(json) -> write(json)
        Err(problem) -> describe(problem)

sample =
    """
    {
        "name": "Zo\\u00eb \\"Z\\" \\ud83e\\udd89",
        "tags": ["a", "b"],
        "size": { "width": 1.50, "height": -2e2 },
        "owner": null
    }
    """

main! = |_arguments|
    Stdout.line!(tidy(sample))?
    paths = ["size.height", "tags.1", "tags.2", "name.first"]
    List.for_each_try!(paths, |path| Stdout.line!(answer(sample, path)))?
    mistakes = ["[1, 2,]", "{\"a\" 1}", "[[true]", "\"a\\q\""]
    List.for_each_try!(mistakes, |source| Stdout.line!(answer(source, "0")))

expect tidy(" [ ] ") == "[]"
expect tidy("{\"a\":{},\"b\":[false,0.25]}") == "{\"a\":{},\"b\":[false,0.25]}"
expect tidy("1 2") == "byte 2: expected the end, found `2`"
expect tidy("-") == "byte 0: this is no number"
expect tidy(tidy(sample)) == tidy(sample)
