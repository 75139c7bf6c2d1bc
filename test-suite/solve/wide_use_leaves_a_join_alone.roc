#: narrowed part : [A, E [B]]
pick : [D [E [A, B]]] -> _
pick = |value|
    when value is
        D(E(A as part)) | D(part) -> (part, wide(part))

wide : [A, B, E [A, B]] -> U8
wide = |_| 1

expect pick(D(E(B))) == (E(B), 1)
