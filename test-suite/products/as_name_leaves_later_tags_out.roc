# Only `A` gets to `x` from the first record, whatever else callers put there.
#: type pick : ({ s : [A]* }, { s : [B]* })* -> { s : [A, B, C] }
pick = |pair|
    when pair is
        ({ s: A } as x, _) | (_, { s: B } as x) -> x
        _ -> { s: C }

expect pick(({ s: Other("a") }, { s: B })) == { s: B }
