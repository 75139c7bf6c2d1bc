#: type rank : [Gold, Silver], [Sale]* -> Num *
rank = |medal, season|
    known = [medal, Gold, Silver]
    when (medal, season) is
        (_, Sale) -> if List.is_empty(known) then 3 else 0
        (Gold, _) -> 1
        (Silver, _) -> 2

expect rank(Silver, Winter) == 2
