#: type doubled : a -> U64 where a implements Shape
#: type of_pair : Pair a -> U64 where a implements Shape
#: type same : Tagged *, Tagged * -> Bool
module [doubled, of_pair, same, Outer]

import Shape exposing [Shape, area]

doubled = |shape| 2 * area(shape)

# The implementation is solved first, though it stands last.
of_pair = |@Pair(both)| area(@Pair(both))

Pair a := (a, a) implements [Shape { area: pair_area, parse: pair_parse }]

pair_area = |@Pair((left, right))| area(left) + area(right)

pair_parse = |text| Shape.parse(text) |> Result.map_ok(|one| @Pair((one, one)))

# A parameter that the body does not hold needs no ability.
Tagged unit := U8 implements [Eq]

same = |@Tagged(left), @Tagged(right)| @Tagged(left) == @Tagged(right)

is_zero : Tagged unit -> Bool
is_zero = |value| value == @Tagged(0)

# The bounds of a key reach `Outer` through a type that is declared after it.
Outer a := Inner a

Inner a := Set a

keys : Outer a, a -> U64
keys = |_, key| Set.len(Set.single(key))

expect of_pair(@Pair((Shape.square(2), Shape.square(3)))) == 13
expect is_zero(@Tagged(0))
expect keys(@Outer(@Inner(Set.empty({}))), "a") == 1
