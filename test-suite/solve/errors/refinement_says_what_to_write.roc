#: error type-mismatch
#: errors 5
#@ snapshot diagnostics
rest : [B, C] -> U8
rest = |_| 1

catch_all : [A, B, C] -> U8
catch_all = |tag| when tag is
    A -> 0
    _ -> rest(tag)

alternatives : [A, B, C] -> U8
alternatives = |tag| when tag is
    A -> 0
    B | C -> rest(tag)

not_taken : [A, B, C, D] -> U8
not_taken = |tag| when tag is
    A -> 0
    other -> rest(other)

in_a_list : [Many (List [A]), None] -> [Many (List [A, B])]
in_a_list = |tag| when tag is
    None -> Many([])
    other -> other

unshown : [A]r -> []r
unshown = |tag|
    wider = when tag is
        A -> B
        other -> other
    when wider is
        B -> crash "no"
        left -> left
