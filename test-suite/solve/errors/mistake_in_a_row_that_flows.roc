#: error type-mismatch promises any `s`
# A union that has lost its tail to a mistake meets one whose tail has flows.
keep : [A]r, []r -> [A]r
keep = |first, _| first

broken = |outer|
    inner : []s -> [C]s
    inner = |_| outer
    inner(B)

kept = keep(broken(B), F)
