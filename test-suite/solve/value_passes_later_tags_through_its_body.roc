#: prints (Late("by a day"), Done, Lost)
# Neither value is generalised, so `main` brings its tags to rows that are settled already.
no_new = |state|
    when state is
        New -> Busy
        rest -> rest

no_busy = |state|
    when state is
        Busy -> Done
        rest -> rest

identity = |x| x

finish = identity(|state| no_busy(no_new(state)))

table = { finish: |state| no_busy(no_new(state)) }

main = (finish(Late("by a day")), finish(New), (table.finish)(Lost))
