#: narrowed all : [Held [Here U8]]
pick : [Held [Here U8, Nowhere []], Lost { cause : [] }] -> U8
pick = |value|
    when value is
        all -> wide(all)

wide : [Held [Here U8, Nowhere]] -> U8
wide = |value| if value == Held(Here(1)) then 1 else 0

expect pick(Held(Here(1))) == 1
