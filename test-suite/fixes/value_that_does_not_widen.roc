#: error type-mismatch does not widen
#: error type-mismatch keeps the type of its result
#: errors 19
#@ snapshot diagnostics
Why : [Late, Lost]

small : Why -> U8
small = |why| if why == Late then 1 else 2

large : [Late, Lost, Stolen] -> U8
large = |why| if why == Late then 10 else 20

parameter : Why -> U8
parameter = |why| large(why) + 1

field : { why : Why } -> Result U8 [Late, Lost, Stolen]
field = |job| Err(job.why)

punned : Why -> { why : [Late, Lost, Stolen] }
punned = |why| { why }

piped : Why -> U8
piped = |why|
    why
    |> large

copied : [Done, Late, Lost] -> U8
copied = |state|
    when state is
        Done -> 0
        other ->
            y = other
            large(y) + small(y)

used_twice = |why| large(why) + small(why)

first_branch : Why, Bool -> U8
first_branch = |why, flag|
    worst = if flag then why else Stolen
    large(worst)

both_branches : Why, [Stolen], Bool -> U8
both_branches = |why, theft, flag|
    worst = if flag then why else theft
    large(worst)

last_call : U8, (U8 -> Result U8 Why) -> Result U8 [Late, Lost, Stolen]
last_call = |n, step|
    if n == 0 then Err(Stolen) else step(n)

last_call_with_spaces : U8, (U8 -> Result U8 Why) -> Result U8 [Late, Lost, Stolen]
last_call_with_spaces = \n, step ->
    step (n + 1)

last_pipeline : Result U8 Why -> Result U8 [Late, Lost, Stolen]
last_pipeline = |result|
    result
    |> Result.map_ok(|n| n + 1)

other_argument : Result U8 Why -> Result U8 [Late, Lost, Stolen]
other_argument = |result|
    next = Result.try(result, |n| if n == 0 then Err(Stolen) else Ok(n))
    next

file : { why : [Late, Lost, Stolen], kind : [Bag, Box], n : U8 } -> U8
file = |claim| large(claim.why) + claim.n

whole_record : { why : Why, kind : [Bag, Box], n : U8 } -> U8
whole_record = |claim| file(claim)

whole_tuple : (Why, Why) -> ([Late, Lost, Stolen], [Late, Lost, Wet])
whole_tuple = |pair| pair

passed_on : Result U8 [Late, Lost, Stolen], (U8 -> Result U8 Why) -> Result U8 [Late, Lost, Stolen]
passed_on = |result, step| Result.try(result, step)

usual : Why
usual = Late

constant = large(usual)

expect [parameter(Late), piped(Lost), copied(Late), used_twice(Lost), constant] == [11, 20, 11, 22, 10]
expect whole_record({ why: Lost, kind: Bag, n: 1 }) == 21 and whole_tuple((Late, Lost)) == (Late, Lost)
expect passed_on(Ok(1), |_| Err(Late)) == Err(Late)
expect field({ why: Lost }) == Err(Lost) and punned(Late) == { why: Late }
expect [first_branch(Late, Bool.true), both_branches(Late, Stolen, Bool.false)] == [10, 20]
expect List.map([0, 1], |n| last_call(n, |_| Err(Lost))) == [Err(Stolen), Err(Lost)]
expect last_call_with_spaces(1, |n| Ok(n + 1)) == Ok(3)
expect List.map([Ok(1), Err(Late)], last_pipeline) == [Ok(2), Err(Late)]
expect List.map([Ok(0), Err(Late)], other_argument) == [Err(Stolen), Err(Late)]
