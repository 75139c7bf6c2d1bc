# The row meets `Unknown` in a union that the annotation does not show. What `_` stands for goes there too.
#: warning unused
keep : [Failed _]r, Bool -> [Failed _]r
keep = |status, flag|
    _why =
        when status is
            Failed(reason) -> reason
            other -> if flag then other else Unknown
    status

expect keep(Failed(Late), Bool.true) == Failed(Late)
