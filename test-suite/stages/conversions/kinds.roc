#: converts same identity
#: converts prefix reinterpret
#: converts shifted retag
#: converts moved repack
#@ snapshot conversions after-lower
keep : [A, B, C] -> [A, B, C]
keep = |value|
    when value is
        A -> B
        same -> same

drop_last : [A, B, C] -> [A, B]
drop_last = |value|
    when value is
        C -> A
        prefix -> prefix

drop_first : [A, B, C] -> [B, C]
drop_first = |value|
    when value is
        A -> B
        shifted -> shifted

shrink : [Large U64, Small U8] -> [Small U8]
shrink = |value|
    when value is
        Large(_) -> Small(0)
        moved -> moved
