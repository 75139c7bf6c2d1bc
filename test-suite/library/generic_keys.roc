# A variable that is the key of a `Dict` or the element of a `Set` needs no `where` clause.
module []

Graph node : Dict node (Set node)

connect : Graph a, a, a -> Graph a
connect = |graph, from, to| Dict.update(graph, from, |ends| Ok(Set.insert(ends ?? Set.empty({}), to)))

get_or : Dict k v, k, v -> v
get_or = |dict, key, default| Dict.get(dict, key) ?? default

size : Set * -> U64
size = |set| Set.len(set)

expect
    graph = Dict.empty({}) |> connect("a", "b") |> connect("a", "c")
    size(get_or(graph, "a", Set.empty({}))) == 2
