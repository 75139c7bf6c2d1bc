#: error non-exhaustive (R, { kind: R })
#: error non-exhaustive @Door(Locked(_))
#: error non-exhaustive [_, _, ..]
#: error non-exhaustive parameter
#@ snapshot diagnostics exhaustiveness
Door := [Open, Locked U8]

pair : ([L, R], { kind : [L, R], size : U8 }) -> U8
pair = |value|
    when value is
        (L, _) -> 0
        (_, { kind: L }) -> 1

is_open = |door|
    when door is
        @Door(Open) | @Door(Locked(0)) -> Bool.true

short = |items|
    when items is
        [] | [_] -> Bool.true

unwrap : Result U8 Str -> U8
unwrap = |Ok(n)| n
