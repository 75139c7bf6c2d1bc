# Naming these values in a branch changes nothing, or hides a slip, so none gets a fix.
#: error type-mismatch
#: errors 8
#@ snapshot diagnostics
Sealed a := a

opaque : Sealed [A] -> Sealed [A, B]
opaque = |sealed| sealed

Few : [End, Link Few]
Many : [End, Fork Many Many, Link Many]

recursive : Few -> Many
recursive = |few| few

in_a_list : List [A] -> List [A, B]
in_a_list = |items| items

rest : [B, C] -> U8
rest = |_| 1

guarded : [A, B, C], Bool -> U8
guarded = |tag, flag| when tag is
    A if flag -> 0
    _ -> rest(tag)

other_test : [A, B, C] -> U8
other_test = |tag| if tag == B then 0 else rest(tag)

never_equal : [A, B] -> Bool
never_equal = |tag| tag == C

misspelt : [Fine, Hot] -> U64
misspelt = |health| List.len([health, Fien])

unguarded_copy : [A, B, C] -> U8
unguarded_copy = |tag|
    copy = tag
    rest(copy)
