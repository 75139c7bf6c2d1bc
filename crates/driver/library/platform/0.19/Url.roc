## URLs, with no exceptions for a slash.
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

## Encodes one more part of the path, even its slashes, and joins it on with one slash.
append : Url, Str -> Url
append = |url, more| extend_path(url, encode(more))

## All between the first `:` and the query or the fragment, less a leading `//`.
path : Url -> Str
path = |@Url(text)| before_query(after_scheme(text))
