# `inner` goes into the parameter's own type, but also into a union that is less than that.
unwrap = |value|
    when value is
        Err(Wrapped(inner)) as whole ->
            when inner is
                Plain(_) -> whole

        _ -> Err(Wrapped(value))

Deep : [Leaf, Node Deep, Twin Deep]

shallow : [Leaf, Node Deep] -> U8
shallow = |_| 1

deep : Deep -> U8
deep = |_| 2

both = |result|
    when result is
        Ok(tree) -> shallow(tree) + deep(tree)
        Err(_) -> 0

expect both(Ok(Leaf)) == 3
