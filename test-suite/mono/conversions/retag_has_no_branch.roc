#: converts shifted retag
#: converts scattered retag
#: converts loaded retag
#: converts packed retag
#@ snapshot conversions clif asm
by_adding : [B, C] -> [A, B, C]
by_adding = |value|
    when value is
        shifted -> shifted

by_table : [A, C, E] -> [A, B, C, D, E]
by_table = |value|
    when value is
        scattered -> scattered

with_payloads : [B U64, C U8] -> [A, B U64, C U8]
with_payloads = |value|
    when value is
        loaded -> loaded

in_bit_fields : [P [B, C], Q] -> [O, P [A, B, C], Q]
in_bit_fields = |value|
    when value is
        packed -> packed
