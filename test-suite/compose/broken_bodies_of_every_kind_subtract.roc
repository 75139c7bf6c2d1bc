#: error syntax
#: errors 9
size : [Big, Small] -> U8
size = |s| if s == Big then 2 else 1

Item : [Free U8, Big, Small]

empty : Item -> U8
empty = |item| when item is
    Free(_) ->
    other -> size(other)

unclosed : Item -> U8
unclosed = |item| when item is
    Free(n) -> Num.max(n,
    other -> size(other)

stray_bracket : Item -> U8
stray_bracket = |item| when item is
    Free(n) -> n)
    other -> size(other)

string : Item -> U8
string = |item| when item is
    Free(_) -> crash "no
    other -> size(other)

no_else : Item -> U8
no_else = |item| when item is
    Free(n) -> if n > 1 then n
    other -> size(other)

no_result : Item -> U8
no_result = |item| when item is
    Free(n) ->
        m = n
    other -> size(other)

in_a_block : Item -> U8
in_a_block = |item| when item is
    Free(n) ->
        m = n +* 2
        m
    other -> size(other)

foreign : Item -> U8
foreign = |item| when item is
    Free(n) -> n;
    other -> size(other)

# The skipped text holds a branch, so no case is reported as missing.
one_line : Item -> U8
one_line = |item| when item is
    Free(n) -> n; Big -> 2
    Small -> 1
