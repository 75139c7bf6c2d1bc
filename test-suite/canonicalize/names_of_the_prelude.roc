# A module may declare or import its own types and modules by the names that abilities brought.
import Decode exposing [Decoder]

Hash := U64 implements [Eq, Hash]
Hasher : { seed : Hash }

start : Hasher
start = { seed: @Hash(1) }

strict : Decoder
strict = Decode.strict

expect Set.len(Set.from_list([start, start])) == 1
expect strict == Strict
