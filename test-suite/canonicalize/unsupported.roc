#: error unsupported json
#: error unsupported Encoding
#: error unsupported custom ability
#: error unsupported `Encode`
#@ snapshot diagnostics
import json.Json exposing [Value, utf8]

Id := U8 implements [Eq { is_eq: same }, Encoding]

same = |@Id(a), @Id(b)| a == b

encode : Value -> List U8
encode = |value| Encode.to_bytes(value, utf8(Json.options))
