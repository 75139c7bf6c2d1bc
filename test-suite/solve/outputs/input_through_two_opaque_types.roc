#: error type-mismatch `Edge`
# `Rule` takes values in only by way of `Score`, and its `when` must keep callers from adding tags.
Rule a := { score : Score a }
Score a := a -> U8

by_side : {} -> Rule [Heads, Tails]
by_side = |{}|
    score = @Score(|side|
        when side is
            Heads -> 1
            Tails -> 2)
    @Rule({ score })

apply = |@Rule({ score: @Score(rule) }), value| rule(value)

main = apply(by_side({}), Edge)
