calm : [Storm]r -> [Breeze]r
calm = |weather|
    step : [Storm]r -> [Breeze]r
    step = |given|
        when given is
            Storm -> Breeze
            rest -> rest
    step(weather)

expect calm(Storm) == Breeze and calm(Fog(3)) == Fog(3) and calm(Breeze) == Breeze
