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

h2 = |v20, n19|
    when v20 is
        D((B, v21)) if n19 == 0 -> v21
        E(v22) -> h1(B, C([Str.concat("b", "z")]), n19)
        v23 -> v23

h3 : [E (List Str)]r31, U8 -> Result _ [A Str Str, B, C (List Str), D (_, _), E (List Str), F _ _]
h3 = |v25, n24|
    v26 = Err(h1(B, h2(A(Str.concat("e", "z"), Str.concat("x", "z")), n24), n24))?
    v27 = Err(h2(v26, n24))?
    g28 = |v30, n29| Err(v25)
    Ok(v27)

h4 = |v33, n32|
    when (v33, h1(v33, v33, n32)) is
        (v34, v35) -> h1(v33, h1(v35, h1(C([Str.concat("m", "z")]), v33, n32), n32), n32)
        v36 -> h2(v33, n32)
