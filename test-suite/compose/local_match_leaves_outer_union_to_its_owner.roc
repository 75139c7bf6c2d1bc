# Inside `price` it is not known whether anything else can be in `day`. Nothing can, so `size` stays open.
total = |flag|
    day = if flag then Monday else Friday
    price = |size|
        when (day, size) is
            (_, Big) -> 3
            (Monday, _) | (Friday, _) -> 1
    price(Small) + price(Big)

expect total(Bool.true) == 4
