#: type matched : [Heads, Tails] -> Num *
#: type returned : [Heads] -> [Heads]
#: type curried : {} -> ([Heads] -> [Heads])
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
