# The last branch puts its own rest into a payload that its narrowing looks at. The mistakes must get
# their messages, where settling could go round for ever.
#: error type-mismatch this pattern does not fit
h1 : [B, C (List Str), D (_, _), E (List Str), F _ _]r18, [B, D (_, _)]r18, U8 -> [B, C (List Str), D (_, _), E (List Str), F _ _]r18
h1 = |v7, v6, n5|
    when v7 is
        E(v8) ->
            if n5 == 1 then
                when v6 is
                    B | C(_) as v9 -> v9
                    E(v10) -> E(v10)
                    F(C(v11), v12) -> C(v11)
                    v13 -> v13
            else
                if n5 > 0 then
                    h1(E(v8), v6, n5 - 1)
                else
                    v6
        D((v14, v15)) -> E([Str.concat("y", "z")])
        v16 ->
            when v16 is
                v17 -> F(A(Str.concat("z", "z"), Str.concat("w", "z")), v17)
