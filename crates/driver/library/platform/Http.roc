## HTTP/1.1, plain or over TLS, with a new connection for each request. There are no redirects,
## proxies, cookies or decompression.
module [Method, Header, Request, Response, default_request, header, send!, get_utf8!, get!]

import Host

## What a request asks for.
Method : [OPTIONS, GET, POST, PUT, DELETE, HEAD, TRACE, CONNECT, PATCH, EXTENSION Str]

## A header. In a response its name is in lower case, and a value that is not printable ASCII is `""`.
Header : { name : Str, value : Str }

## A request. The timeout covers the whole exchange, and one of 0 is none.
Request : {
    method : Method,
    headers : List Header,
    uri : Str,
    body : List U8,
    timeout_ms : [TimeoutMilliseconds U64, NoTimeout],
}

## A response.
Response : { status : U16, headers : List Header, body : List U8 }

Error : [Timeout, NetworkError, BadBody, Other (List U8)]

## A `GET` with no timeout, and all else empty.
default_request : Request
default_request = { method: GET, headers: [], uri: "", body: [], timeout_ms: NoTimeout }

## The header with a name and a value.
header : (Str, Str) -> Header
header = |(name, value)| { name, value }

## Sends a request, with `Host`, `Content-Length`, and `Content-Type: text/plain` unless it has one.
##
## Every status is `Ok`. So are most failures, as responses with no headers: 408 for a timeout, and
## 500 with the reason for a malformed request, no connection or a bad reply.
send! : Request => Result Response [HttpErr [Timeout, NetworkError, BadBody, Other (List U8)]]
send! = |request|
    outcome =
        when Host.request!("Http.send", arguments_for(request)) is
            Ok(reply) -> checked(response_in(reply))
            Err({ kind, description }) ->
                when kind is
                    "TimedOut" -> Ok(made_up(408, "RequestTimeout"))
                    "InvalidInput" -> Ok(made_up(500, description))
                    "NotConnected" -> not_connected(description)
                    "InvalidData" -> bad_reply(description)
                    "UnexpectedEof" -> Err(BadBody)
                    _ -> Err(Other(Str.to_utf8(description)))
    Result.map_err(outcome, HttpErr)

arguments_for : Request -> List (List U8)
arguments_for = |request|
    method =
        when request.method is
            EXTENSION(name) -> name
            _ -> Primitive.inspect(request.method)
    headers = List.join_map(request.headers, |{ name, value }| List.map([name, value], Str.to_utf8))
    timeout =
        when request.timeout_ms is
            TimeoutMilliseconds(milliseconds) -> Host.number(milliseconds)
            NoTimeout -> Host.number(0)
    [Str.to_utf8(method), Str.to_utf8(request.uri), Host.message(headers), request.body, timeout]

response_in : List (List U8) -> Response
response_in = |reply|
    headers = List.map(Host.pairs(List.drop_first(reply, 2)), header)
    { status: Host.to_number(Host.field(reply, 0)), headers, body: Host.field(reply, 1) }

# basic-cli takes these responses for errors, whoever makes them.
checked : Response -> Result Response Error
checked = |response|
    says = |status, text| response.status == status and response.body == Str.to_utf8(text)
    { before, others } = List.split_at(response.body, 12)
    if says(408, "Request Timeout") then
        Err(Timeout)
    else if says(500, "Network Error") then
        Err(NetworkError)
    else if says(500, "Bad Body") then
        Err(BadBody)
    else if response.status == 500 and before == Str.to_utf8("OTHER ERROR\n") and others != [] then
        Err(Other(others))
    else
        Ok(response)

made_up : U16, Str -> Response
made_up = |status, text| { status, headers: [], body: Str.to_utf8(text) }

not_connected : Str -> Result Response Error
not_connected = |reason| bad_reply(reason)

bad_reply : Str -> Result Response Error
bad_reply = |reason| Ok(made_up(500, "ERROR:\n${reason}"))

## The body of a `GET` as text, whatever its status.
get_utf8! : Str => Result Str [BadBody Str, HttpErr [Timeout, NetworkError, BadBody, Other (List U8)]]
get_utf8! = |uri|
    response = send!({ default_request & uri })?
    Str.from_utf8(response.body) |> Result.map_err(|error| BadBody(not_text(error)))

not_text : [BadUtf8 { problem : Str.Utf8Problem, index : U64 }] -> Str
not_text = |error|
    problem = Primitive.inspect(error)
    "Error in get_utf8!: failed to convert received body bytes into utf8:\n\t${problem}"

## The body of a `GET`, decoded from a format, whatever its status.
get! :
    Str,
    fmt
    => Result body [HttpDecodingFailed, HttpErr [Timeout, NetworkError, BadBody, Other (List U8)]] where body implements Decoding, fmt implements DecoderFormatting
get! = |uri, format|
    response = send!({ default_request & uri })?
    Decode.from_bytes(response.body, format) |> Result.map_err(|_| HttpDecodingFailed)
