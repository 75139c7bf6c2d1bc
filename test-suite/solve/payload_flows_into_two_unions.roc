#: type f : [Held [B]] -> U8
left : [Held [A, B]] -> U8
left = |_| 1

right : [Held [B, C]] -> U8
right = |_| 2

f = |value|
    when value is
        Held(_) as held -> left(held) + right(held)

expect f(Held(B)) == 3
