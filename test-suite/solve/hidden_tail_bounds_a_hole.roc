#: type pick : ([B Str, F], [B Str, F]) -> ([B Str, F], [B Str, F])
# The `_` meets an `E` on its way into `name`, but may not gain it: the result has no place for one.
name : [E Str]* -> [B Str]
name = |_| B("s")

pick : ([B Str, F], _) -> ([B Str, F], [B Str, F])
pick = |pair|
    when pair is
        (first, F) -> (first, first)
        (B(_), second) -> (name(second), F)
        (_, other) -> (other, other)

expect pick((F, B("x"))) == (B("x"), B("x"))
