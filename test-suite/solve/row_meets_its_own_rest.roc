#: type twice : [Stop]a -> [Stop, Wrap []]a
# Once `s` stands for a union, that union is unified with a `[]s`, of which it is itself the rest.
todo : [Wrap []s]r, r -> [Wrap []s]r
todo = |_, _| crash "todo"

pass = |value|
    when value is
        Stop -> Stop
        rest -> todo(rest, rest)

twice = |value|
    when pass(pass(value)) is
        other -> other

expect twice(Stop) == Stop
