# The result of the inner call holds its own rest one tag down, and is the rest of the outer call. A
# join of these unions would gain a level in every round, so it must stop without giving up on `deep`.
#: narrowed deep : [Once, Twice]
wrap : []r, []r -> [Wrapped _]r
wrap = |value, _|
    when value is
        rest -> Wrapped(rest)

nest = |depth, given|
    when depth is
        Flat -> given
        Once | Twice as deep -> wrap(deep, wrap(Top, given))

expect nest(Flat, Wrapped(Top)) == Wrapped(Top)
expect nest(Twice, Top) == Wrapped(Twice)
