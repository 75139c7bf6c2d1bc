#: prints 1
always : U8 -> Result U8 []
always = |n| Ok(n)

result = always(1)

main =
    when result is
        Ok(n) -> n
