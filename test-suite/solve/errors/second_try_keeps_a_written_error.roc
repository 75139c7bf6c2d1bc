#: error type-mismatch a union can be extended only by a union
Colour more : [Red U8]more

name : Colour Str -> Str
name = |colour|
    when colour is
        Red(_) -> "red"
        rest -> Inspect.to_str(rest)
