#: type rank : [Low, Mid] -> U8
#: type indirect : [Low, Mid, Unknown] -> U8
#: prints [0, 1]
wide : [Low, Mid, Top] -> U8
wide = |level| if level == Mid then 1 else 2

rank = |level|
    when level is
        Low -> 0
        rest ->
            get : {} -> [Mid]
            get = |{}| rest
            wide(get({}))

main = [rank(Low), rank(Mid)]

keep = |level|
    when level is
        Unknown -> Mid
        rest -> rest

indirect = |level|
    when level is
        Low -> 0
        rest ->
            get : {} -> [Mid]
            get = |{}| keep(rest)
            wide(get({}))
