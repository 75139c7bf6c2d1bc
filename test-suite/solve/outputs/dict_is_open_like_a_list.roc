#: prints ([(0, On)], [(0, On), (9, Broken)], [("tea", Warm)])
# No value goes into a function by the `Dict` that it returns, so its unions need no catch-all.
switch : List [Down, Up] -> Dict U8 [Off, On]
switch = |moves|
    List.walk(moves, Dict.empty({}), |lamps, move|
        next =
            when (move, Dict.get(lamps, 0) ?? Off) is
                (Down, _) | (Up, On) -> Off
                (Up, Off) -> On
        Dict.insert(lamps, 0, next))

cool : Dict Str [Boiling]r -> Dict Str [Warm]r
cool = |cups|
    Dict.map(cups, |_, water|
        when water is
            Boiling -> Warm
            rest -> rest)

serve : Dict Str [Boiling, Cold] -> Dict Str [Cold, Frozen, Warm]
serve = |cups| cool(cups)

main = (
    Dict.to_list(switch([Up])),
    Dict.to_list(Dict.insert(switch([Up]), 9, Broken)),
    Dict.to_list(serve(Dict.single("tea", Boiling))),
)
