parity : U8 -> [Even, Odd]
parity = |n|
    if n == 0 then
        Even
    else
        when parity(n - 1) is
            Even -> Odd
            Odd -> Even

expect [parity(3), Unknown] == [Odd, Unknown]
