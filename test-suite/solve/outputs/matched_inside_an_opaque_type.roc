#: prints ([(1, Even), (2, Odd)], 2)
# A `when` need list only the written tags. `Score` takes its argument in, so that union closes.
tally : List U8 -> Dict U8 [Even, Odd]
tally = |items|
    List.walk(items, Dict.empty({}), |seen, item|
        when Dict.get(seen, item) is
            Ok(Odd) -> Dict.insert(seen, item, Even)
            Ok(Even) | Err(KeyNotFound) -> Dict.insert(seen, item, Odd))

Score a := a -> U8

by_side : {} -> Score [Heads, Tails]
by_side = |{}|
    @Score(|side|
        when side is
            Heads -> 1
            Tails -> 2)

score = |@Score(rule), value| rule(value)

main = (Dict.to_list(tally([1, 1, 2])), score(by_side({}), Tails))
