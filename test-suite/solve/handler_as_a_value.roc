# A definition that is not generalised keeps the flows of its type until its uses decide them.
cool = |t|
    when t is
        Boiling -> Warm
        rest -> rest

also_cool = cool

expect also_cool(Boiling) == Warm
expect also_cool(Frozen("ice")) == Frozen("ice")
