## HTTP, in which no connection and a bad reply are errors.
module [Method, Header, Request, Response, default_request, header, send!, get_utf8!, get!]

not_connected : Str -> Result Response Error
not_connected = |_| Err(NetworkError)

bad_reply : Str -> Result Response Error
bad_reply = |reason| Err(Other(Str.to_utf8(reason)))

not_text : [BadUtf8 { problem : Str.Utf8Problem, index : U64 }] -> Str
not_text = |_| "Invalid UTF-8"
