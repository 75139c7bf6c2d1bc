#: type matched : [Heads, Tails] -> Num *
#: type returned : [Heads]a -> [Heads]a
#: type curried : {} -> ([Heads]a -> [Heads]a)
matched = |side|
    get : {} -> [Heads, Tails]
    get = |{}| side
    when get({}) is
        Heads -> 1
        Tails -> 2

returned = |side|
    get : {} -> [Heads]
    get = |{}| side
    get({})

curried : {} -> (_ -> [Heads])
curried = |{}| |side| side

expect matched(Tails) == 2

expect returned(Tails) == Tails
