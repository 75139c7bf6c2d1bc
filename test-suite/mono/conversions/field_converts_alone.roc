# No record of a narrowed type is built but the result of the update, and `kind` is never converted.
#@ snapshot conversions mono
#@ unoptimised
Job : { kind : [Fax, Print, Scan], name : Str, task : { state : [Done, Queued, Running], tries : U8 } }

rank : [Queued, Running] -> U8
rank = |state| if state == Queued then 1 else 2

# The two reads of `state` share their conversion.
score : Job -> U8
score = |job|
    when job is
        { kind: Fax } | { task: { state: Done } } -> 0
        read -> rank(read.task.state) + rank(read.task.state) + read.task.tries

rescan : Job -> { kind : [Print, Scan], name : Str, task : { state : [Queued, Running], tries : U8 } }
rescan = |job|
    when job is
        { kind: Fax } | { task: { state: Done } } -> crash("over")
        updated -> { updated & kind: Scan }
