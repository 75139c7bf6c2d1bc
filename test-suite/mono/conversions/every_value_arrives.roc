Tree : [Leaf Str, Node Tree Tree, Stump]

long = |text| Str.repeat(text, 9)

by_table : [A, C, E] -> [A, B, C, D, E]
by_table = |value|
    when value is
        all -> all

expect List.map([A, C, E], by_table) == [A, C, E]

bit_fields : [P [B, C] [X, Y], Q [X, Y], R] -> [O, P [A, B, C] [X, Y], Q [Y], Z]
bit_fields = |value|
    when value is
        Q(X) | R -> Z
        rest -> rest

expect
    inputs = [P(B, X), P(B, Y), P(C, X), P(C, Y), Q(X), Q(Y), R]
    List.map(inputs, bit_fields) == [P(B, X), P(B, Y), P(C, X), P(C, Y), Z, Q(Y), Z]

shared_moves : [A U128, B Str, C Str, E Str, F] -> [B Str, C Str, D, E Str, F]
shared_moves = |value|
    when value is
        A(_) -> D
        rest -> rest

expect
    inputs = [A(1), B(long("b")), C(long("c")), E(long("e")), F]
    List.map(inputs, shared_moves) == [D, B(long("b")), C(long("c")), E(long("e")), F]

# The outer tag lies in the padding of the inner union, which changes size.
in_padding : [No, Yes [Big U64, Small U8, Tiny]] -> [Maybe, No, Yes [Small U8, Tiny]]
in_padding = |value|
    when value is
        Yes(Big(_)) -> Maybe
        rest -> rest

expect List.map([No, Yes(Big(1)), Yes(Small(2)), Yes(Tiny)], in_padding) == [No, Maybe, Yes(Small(2)), Yes(Tiny)]

open_up : Tree -> [Node Tree Tree, Other, Stump]
open_up = |tree|
    when tree is
        Leaf(_) -> Other
        rest -> rest

close_up : [Node Tree Tree, Other, Stump] -> Tree
close_up = |value|
    when value is
        Other -> Leaf("other")
        rest -> rest

expect
    trees = [Leaf(long("x")), Node(Leaf(long("y")), Stump), Stump]
    List.map(trees, |tree| close_up(open_up(tree))) == [Leaf("other"), Node(Leaf(long("y")), Stump), Stump]

either : [Left [Fine, Slow Str], Right [Fine, Wet U8]] -> [None, Slow Str, Wet U8]
either = |value|
    when value is
        Left(Fine) | Right(Fine) -> None
        Left(cause) | Right(cause) -> cause

expect List.map([Left(Fine), Left(Slow(long("s"))), Right(Wet(3))], either) == [None, Slow(long("s")), Wet(3)]
