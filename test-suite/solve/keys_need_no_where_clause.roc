#: type tally : List a -> Dict a U64 where a implements Eq & Hash
Graph node : Dict node (List node)

tally : List k -> Dict k U64
tally = |items|
    List.walk(items, Dict.empty({}), |seen, item| Dict.insert(seen, item, (Dict.get(seen, item) ?? 0) + 1))

has_loop : Graph n, n -> Bool
has_loop = |graph, node| List.contains(Dict.get(graph, node) ?? [], node)

expect Dict.get(tally(["a", "b", "a"]), "a") == Ok(2)
expect has_loop(Dict.single(1, [2, 1]), 1)
