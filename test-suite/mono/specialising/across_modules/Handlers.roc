module [forgive, composed, nothing, Tagged, tagged, untag]

forgive = |error|
    when error is
        Absent -> Fine
        rest -> rest

identity = |value| value

# Not generalised, so its flow belongs to the module.
composed = identity(|error| forgive(forgive(error)))

nothing = List.drop_first([], 1)

Tagged unit := U8 implements [Eq]

tagged : U8 -> Tagged unit
tagged = |number| @Tagged(number)

untag : Tagged * -> U8
untag = |@Tagged(number)| number
