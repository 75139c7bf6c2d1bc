# Without refinement `rest` may be `Off`, which leaves closing `pace` as the only way.
#: type rate : [Off, On]*, [Fast] -> Num *
rate = |switch, pace|
    when switch is
        Off -> 0
        rest ->
            when (rest, pace) is
                (On, _) -> 1
                (_, Fast) -> 2

expect rate(Broken, Fast) == 2
