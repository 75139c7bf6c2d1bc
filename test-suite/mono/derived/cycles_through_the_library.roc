Json : [Items (List Json), Null, Object (Dict Str Json), Set (Set Json)]

sample : Str -> Json
sample = |key| Object(Dict.single(key, Items([Null, Set(Set.single(Object(Dict.empty({}))))])))

expect sample("a") == sample("a")
expect sample("a") != sample("b")
expect Set.len(Set.from_list([sample("a"), sample("b"), sample("a")])) == 2
expect Inspect.to_str(sample("a")) == "(Object {\"a\": (Items [Null, (Set {(Object {})})])})"
