#: layout Even size=8
#: layout Odd size=8
#: layout Plain size=8
#: layout [Next Plain, Stop] size=8
#: converts whole identity
Plain : [Next Plain, Stop]
Even : [Next Odd, Stop]
Odd : [Next Even, Stop]

length = |chain|
    when chain is
        Stop -> 0u8
        Next(rest) -> 1 + length(rest)

as_even : Plain -> Even
as_even = |chain|
    when chain is
        whole -> whole

unrolled : [Next Plain, Stop] -> Odd
unrolled = |chain| chain

expect length(as_even(Next(Next(Stop)))) == 2
expect length(unrolled(Next(Stop))) == 1
