module []

import Tick exposing [write]
import Tape exposing [calls_for]

Sound implements
    noise : a -> Str where a implements Sound

noises = |things| List.map(things, |thing| noise(thing))

expect write([]) == "[]" and write({ a: [[]] }) == "{a=[[]]}"
expect calls_for(([], 1u8)) == "u8:1"
expect noises([]) == [] and List.map([], noise) == []

# No formatter ever comes.
expect List.len([Inspect.to_inspector({ a: [1] }), Inspect.str("x")]) == 2
