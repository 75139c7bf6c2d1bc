# No rewrite that is proposed for these would compile, or it would hide a slip, so none gets a fix.
#: error type-mismatch
#: errors 11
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

in_a_guard : [A, B, C] -> U8
in_a_guard = |tag| when tag is
    _ if tag == A -> 0
    _ -> rest(tag)

through_a_name : [A, B, C] -> U8
through_a_name = |tag|
    is_a = tag == A
    if is_a then 0 else rest(tag)

# The second call may give another tag.
asked_twice! : ({} => [A, B, C]) => U8
asked_twice! = |ask!| when ask!({}) is
    A -> 0
    _ -> rest(ask!({}))

unguarded_copy : [A, B, C] -> U8
unguarded_copy = |tag|
    copy = tag
    rest(copy)
