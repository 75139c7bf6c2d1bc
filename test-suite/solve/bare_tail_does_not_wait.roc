# Only the tail of the inner union reaches `rest`. Its flow must not keep the match from settling.
#: prints [B, C, E(C), E(D)]
peel = |outer|
    when outer is
        A -> B
        other ->
            when other is
                E(E(_) | C as inner) -> inner
                rest -> rest

main = List.map([A, E(C), E(E(C)), E(D)], peel)
