# A layout's type has its parentheses where the checker puts them.
#: type pair : (U8, (U8 -> U8))
#: layout (U8, (U8 -> U8)) size=16
#: type measures : { length : [Cons a, Nil] as a -> U8 }
#: layout { length : [Cons a, Nil] as a -> U8 } size=8
pair : (U8, (U8 -> U8))
pair = (1, |x| x)

length = |chain| when chain is
    Nil -> 0u8
    Cons(rest) -> 1 + length(rest)

measures = { length }

expect pair.1(pair.0) == 1
expect measures.length(Cons(Nil)) == 1
