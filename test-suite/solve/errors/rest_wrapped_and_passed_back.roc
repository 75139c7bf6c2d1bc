# The inner call's result holds its own rest two tags down, and is the rest of the outer call. The
# mistake must get its message, where an endless join would end in `limit`.
#: error type-mismatch annotation
#@ snapshot diagnostics
h1 = |v5, v4, n3|
    when v5 is
        D(v6) ->
            g7 : [A U8 U8, B, D (List Str), F U64]r13, [D (List Str)]r13, U8 -> [A U8 U8, B, D (List Str), E _, F U64]r13
            g7 = |v10, v9, n8|
                when v10 is
                    A(v11, _) -> A(v11 + 1, 19u8)
                    B -> v9
                    F(_) -> A(15u8, 0u8)
                    v12 -> E(E(v12))
            g7(A(7u8, 7u8), g7(C(Str.concat("r", "z")), v4, n3), n3)
        v14 -> v4

h2 : [A U8 U8, B, D (List Str)]r19, U8 -> Result U8 [A U8 U8, B, C Str, D (List Str), E [A U8 U8, B, C Str], F U64]
h2 = |v16, n15|
    when v16 is
        D(v17) ->
            v18 = Err(D([Str.concat("n", "z")]))?
            if n15 == 1 then
                Err(h1(E(C(Str.concat("r", "z"))), h1(A(v18, 9u8), E(C(Str.concat("u", "z"))), n15), n15))
            else
                Ok(v18)
        _ -> Err(A(7u8, 19u8))
