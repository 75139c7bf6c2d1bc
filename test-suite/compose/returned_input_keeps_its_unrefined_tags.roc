# Without refinement, the call of `note` puts `Late` in the type that `same` shares with the parameter.
pick = |given|
    when Done is
        seen ->
            same : Bool -> [Done]
            same = |_|
                copy = seen
                copy

            note : [Done, Late]r -> Bool
            note = |_| Bool.true

            if note(seen) then given else same(Bool.true)

expect pick(Late) == Late
