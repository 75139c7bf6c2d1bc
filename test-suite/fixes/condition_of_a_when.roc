#: error type-mismatch Only a name that the branch binds is refined
#: errors 14
#@ snapshot diagnostics
State : [Done, Late, Lost]
Job : { state : State, tries : U8 }

retry : [Late, Lost] -> U8
retry = |why| if why == Late then 1 else 2

resume : { state : [Late, Lost], tries : U8 } -> U8
resume = |job| job.tries + retry(job.state)

field : Job -> U8
field = |job|
    when job.state is
        Done -> 0
        _ -> job.tries + retry(job.state)

name_is_there : State -> U8
name_is_there = |state|
    when state is
        Done -> 0
        other if other == Late -> retry(state)
        _ -> 9

name_is_taken : State, U8 -> U8
name_is_taken = |state, other|
    when state is
        Done -> other
        _ -> resume({ state, tries: other })

in_a_tuple : State, State -> U8
in_a_tuple = |left, right|
    when (left, right) is
        (_, Done) -> 0
        _ -> retry(right)

in_alternatives : State, Bool -> U8
in_alternatives = |state, flag|
    when { state, flag } is
        { state: Late } | { state: Lost } -> retry(state)
        _ -> 0

whole_record : Job -> U8
whole_record = |job|
    when job is
        { state: Done } -> 0
        _ -> resume(job)

field_of_the_record : Job -> U8
field_of_the_record = |job|
    when job is
        { state: Done } -> 0
        _ -> retry(job.state)

record_of_the_field : Job -> U8
record_of_the_field = |job|
    when job.state is
        Done -> 0
        _ -> resume(job)

nested : [Done, Late, Lost, New] -> U8
nested = |state|
    when state is
        New -> 7
        _ ->
            when state is
                Done -> 0
                _ -> retry(state)

through_a_definition : State -> U8
through_a_definition = |state|
    when state is
        Done -> 0
        _ ->
            job = { state: state, tries: 3 }
            resume(job)

other_payload : Result U8 [Bad] -> Result Str [Bad]
other_payload = |result|
    when result is
        Ok(n) -> Ok(Num.to_str(n))
        Err(_) -> result

open_row : [Done]r -> [Over]r
open_row = \state -> when state is
    Done -> Over
    _ -> state

other_spelling : Job -> U8
other_spelling = |job|
    state = job.state
    when state is
        Done -> 0
        _ -> retry(job.state)

state_of : Job -> State
state_of = |job| job.state

same_call : Job -> U8
same_call = |job|
    when state_of(job) is
        Done -> 0
        _ -> retry(state_of(job))

late = { state: Late, tries: 4 }

expect [field(late), whole_record(late), field_of_the_record(late)] == [5, 5, 1]
expect [record_of_the_field(late), record_of_the_field({ state: Done, tries: 4 })] == [5, 0]
expect [name_is_there(Late), name_is_taken(Lost, 5), in_a_tuple(Done, Lost)] == [1, 7, 2]
expect List.map([Done, Late, Lost], |state| in_alternatives(state, Bool.true)) == [0, 1, 2]
expect List.map([New, Done, Lost], nested) == [7, 0, 2]
expect through_a_definition(Lost) == 5
expect other_payload(Err(Bad)) == Err(Bad)
expect [other_spelling(late), same_call(late)] == [1, 1]
expect open_row(Late) == Late
