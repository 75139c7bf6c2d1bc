#: converts same identity
#: converts prefix reinterpret
#: converts wider reinterpret
#: converts nested reinterpret
#@ snapshot conversions clif
keep : [A, B U32, C] -> [A, B U32, C]
keep = |value|
    when value is
        same -> same

drop_last : [A, B, C] -> [A, B]
drop_last = |value|
    when value is
        C -> crash "no C"
        prefix -> prefix

add_last : [A U32, B U32] -> [A U32, B U32, C]
add_last = |value|
    when value is
        wider -> wider

below_a_tag : [Err [Io, Net], Ok U64] -> [Err [Io, Net, Parse], Ok U64]
below_a_tag = |value|
    when value is
        nested -> nested
