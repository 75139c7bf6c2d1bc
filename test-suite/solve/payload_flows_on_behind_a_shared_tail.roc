#: prints [Wrap(Other), Wrap(Known(1)), Gone]
# The parameter and result of `pass` share their tail, but not the payload of `Wrap`. What a caller of
# `outer` puts in the one payload must still get to the other.
pass : [Wrap _]r -> [Wrap _]r
pass = |value|
    when value is
        Wrap(Known(_)) as known -> known
        rest -> rest

outer = |value|
    when value is
        Stop -> Gone
        rest -> pass(rest)

main = List.map([Wrap(Other), Wrap(Known(1)), Stop], outer)
