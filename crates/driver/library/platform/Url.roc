## URLs as text, which is never checked and never decoded.
##
## To encode is to write each byte as `%XX`, except for ASCII letters, digits, `.`, `_` and `~`.
module [
    Url,
    from_str,
    to_str,
    reserve,
    append,
    append_param,
    query,
    with_query,
    has_query,
    query_params,
    fragment,
    with_fragment,
    has_fragment,
    path,
]

## A URL, absolute or relative.
Url := Str implements [Inspect]

## Takes some text as it is.
from_str : Str -> Url
from_str = |text| @Url(text)

## The text of a URL.
to_str : Url -> Str
to_str = |@Url(text)| text

## Makes room for some more bytes.
reserve : Url, U64 -> Url
reserve = |@Url(text), extra| @Url(Str.reserve(text, extra))

## Encodes some more of the path, all but its slashes, and joins it on with one slash.
append : Url, Str -> Url
append = |url, more| extend_path(url, Str.join_with(List.map(Str.split_on(more, "/"), encode), "/"))

extend_path : Url, Str -> Url
extend_path = |@Url(text), encoded|
    mark = if Str.contains(text, "?") then "?" else "#"
    when Str.split_first(text, mark) is
        Ok({ before, after }) -> @Url("${join(before, encoded)}${mark}${after}")
        Err(NotFound) -> @Url(join(text, encoded))

join : Str, Str -> Str
join = |start, end|
    if Str.is_empty(start) or Str.is_empty(end) then
        Str.concat(start, end)
    else
        "${Str.drop_suffix(start, "/")}/${Str.drop_prefix(end, "/")}"

## Encodes a key and its value, and adds them to the query.
append_param : Url, Str, Str -> Url
append_param = |@Url(text), key, value|
    (start, end) = cut_at_last(text, "#")
    mark = if Str.contains(start, "?") then "&" else "?"
    @Url("${start}${mark}${encode(key)}=${encode(value)}${end}")

## What follows the last `?` before the fragment, or `""`.
query : Url -> Str
query = |@Url(text)| Str.drop_prefix(cut_at_last(cut_at_last(text, "#").0, "?").1, "?")

## Replaces or adds the query, unencoded. An empty one takes the `?` away too.
with_query : Url, Str -> Url
with_query = |@Url(text), new|
    (start, end) = cut_at_last(text, "#")
    @Url("${cut_at_last(start, "?").0}${marked("?", new)}${end}")

## Whether there is a `?` anywhere.
has_query : Url -> Bool
has_query = |@Url(text)| Str.contains(text, "?")

## The keys of the query, each with its last value. With no query, the one key is `""`.
query_params : Url -> Dict Str Str
query_params = |url|
    entry = |piece|
        when Str.split_first(piece, "=") is
            Ok({ before, after }) -> (before, after)
            Err(NotFound) -> (piece, "")
    Dict.from_list(List.map(Str.split_on(query(url), "&"), entry))

## What follows the last `#`, or `""`.
fragment : Url -> Str
fragment = |@Url(text)| Str.drop_prefix(cut_at_last(text, "#").1, "#")

## Replaces or adds the fragment, unencoded. An empty one takes the `#` away too.
with_fragment : Url, Str -> Url
with_fragment = |@Url(text), new| @Url(Str.concat(cut_at_last(text, "#").0, marked("#", new)))

## Whether there is a `#` anywhere.
has_fragment : Url -> Bool
has_fragment = |@Url(text)| Str.contains(text, "#")

## All but the scheme, the query and the fragment. The host stays: `https://h/a?q` gives `h/a`.
path : Url -> Str
path = |@Url(text)| before_query(if Str.starts_with(text, "/") then text else after_scheme(text))

after_scheme : Str -> Str
after_scheme = |text|
    when Str.split_first(text, ":") is
        Ok({ after }) -> Str.drop_prefix(after, "//")
        Err(NotFound) -> text

before_query : Str -> Str
before_query = |text| cut_at_last(text, if Str.contains(text, "?") then "?" else "#").0

# The second part starts with the mark, or is empty.
cut_at_last : Str, Str -> (Str, Str)
cut_at_last = |text, mark|
    when Str.split_last(text, mark) is
        Ok({ before, after }) -> (before, Str.concat(mark, after))
        Err(NotFound) -> (text, "")

marked : Str, Str -> Str
marked = |mark, part| if Str.is_empty(part) then "" else Str.concat(mark, part)

encode : Str -> Str
encode = |text|
    digit = |value| if value < 10 then '0' + value else 'A' + value - 10
    add = |bytes, byte|
        is_letter = (byte >= 'a' and byte <= 'z') or (byte >= 'A' and byte <= 'Z')
        if is_letter or (byte >= '0' and byte <= '9') or List.contains(['.', '_', '~'], byte) then
            List.append(bytes, byte)
        else
            List.concat(bytes, ['%', digit(byte // 16), digit(byte % 16)])
    Primitive.str_from_bytes(Str.walk_utf8(text, [], add))
