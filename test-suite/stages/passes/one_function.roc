# One function, as each pass that changes it leaves it.
#@ snapshot after-lower after-inline after-count
module [longest]

longest : List Str -> U64
longest = |words| List.walk(words, 0, |most, word| Num.max(most, Str.count_utf8_bytes(word)))
