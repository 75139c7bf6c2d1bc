#: error type-mismatch A value that an `if` tests keeps its type
#: error non-exhaustive Test it with a `when`
#: errors 15
#@ snapshot diagnostics
Health : [Fine, Hot, Cold]

treat : [Hot, Cold] -> Str
treat = |health| if health == Hot then "glaçon" else "thé"

equal : Health -> Str
equal = |health| if health == Fine then "ça va" else treat(health)

unequal : Health -> Str
unequal = |health|
    if Fine != health then
        # Twice, to be sure.
        first = treat(health)

        "${first}!"
    else
        "fine" # Nothing to do.

either : Health -> Str
either = |health| Str.trim(if health == Hot or health == Cold then treat(health) else " fine ")

chain : [Fine, Hot, Cold, Away, Asleep] -> Str
chain = |health|
    if health == Fine then
        "fine" # The usual case.
    else if !(health != Away and health != Asleep) then
        "later"
    else
        treat(health)

field : { health : Health, name : Str } -> Str
field = \patient ->
    if patient.health == Fine then patient.name else treat patient.health

admit : { health : [Hot, Cold] } -> Str
admit = |patient| treat(patient.health)

record : { health : Health } -> Str
record = |patient| if patient.health == Fine then "fine" else admit(patient)

in_a_branch : [Fine, Hot, Cold, Away] -> Str
in_a_branch = |health|
    when health is
        Away -> "later"
        _ -> if health == Fine then "fine" else treat(health)

after_a_return : Health -> Str
after_a_return = |health|
    if health == Fine then
        return "fine"
    else
    cure = treat(health)
    Str.concat(cure, cure)

payload : Result U8 [Hot, Cold, Fine] -> Result U8 [Hot, Cold]
payload = |result| if result == Err(Fine) then Ok(0) else result

failed : Result U8 Str -> Result Str Str
failed = |result| if Result.is_ok(result) then Ok("ok") else result

matched_again : Health -> U8
matched_again = |health|
    if health == Fine then
        0
    else
        when health is
            Hot -> 1
            Cold -> 2

and_more : Health, U8 -> Str
and_more = |health, days| if health != Fine and days > 2 then treat(health) else "wait"

or_else : Health, U8 -> Str
or_else = |health, days|
    if health == Fine or days < 3 then
        "wait"
    else
        treat(health)

both : Health, U8 -> Str
both = |health, days| if health == Hot and days > 2 and days < 9 then treat(health) else "wait"

at_the_end : Health, U8 -> Str
at_the_end = |health, days| if days > 2 and health != Fine then treat(health) else "wait"

all = [Fine, Hot, Cold]

expect [and_more(Fine, 5), and_more(Hot, 1), and_more(Cold, 5)] == ["wait", "wait", "thé"]
expect [at_the_end(Fine, 5), at_the_end(Hot, 1), at_the_end(Cold, 5)] == ["wait", "wait", "thé"]
expect [or_else(Fine, 5), or_else(Hot, 1), or_else(Cold, 5)] == ["wait", "wait", "thé"]
expect [both(Cold, 5), both(Hot, 1), both(Hot, 9), both(Hot, 5)] == ["wait", "wait", "wait", "glaçon"]
expect List.map(all, equal) == ["ça va", "glaçon", "thé"]
expect List.map(all, unequal) == ["fine", "glaçon!", "thé!"]
expect List.map(all, either) == ["fine", "glaçon", "thé"]
expect List.map([Fine, Away, Asleep, Cold], chain) == ["fine", "later", "later", "thé"]
expect [field({ health: Fine, name: "Zoë" }), record({ health: Cold })] == ["Zoë", "thé"]
expect List.map([Away, Fine, Cold], in_a_branch) == ["later", "fine", "thé"]
expect List.map(all, after_a_return) == ["fine", "glaçonglaçon", "théthé"]
expect List.map([Ok(1), Err(Fine), Err(Hot)], payload) == [Ok(1), Ok(0), Err(Hot)]
expect List.map([Ok(1), Err("no")], failed) == [Ok("ok"), Err("no")]
expect List.map(all, matched_again) == [0, 1, 2]
