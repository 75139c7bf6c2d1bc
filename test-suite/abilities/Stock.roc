module [item]

Item := Str implements [Inspect { to_inspector: show }, Eq { is_eq: same }]

item = |name| @Item(name)

show = |@Item(name)| Inspect.tag("item", [Inspect.str(name)])

same = |@Item(left), @Item(right)| Str.caseless_ascii_equals(left, right)
