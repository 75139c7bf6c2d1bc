#: layout [Off, On [Bright, Dim] Bool] size=1 bits=3
#: layout [Circle F32, Dot, Square U16 U8] size=8 align=4
#: layout { flag : Bool, id : U64, kind : U16 } size=16 align=8
#: layout Chain size=8
#: layout [Link U8 Chain] size=16
#: layout [Gone [], Here U32] size=4
#: layout Metres size=4
#@ snapshot layout
Chain : [End, Link U8 Chain]

Metres := U32

packed : [Off, On [Bright, Dim] Bool] -> Bool
packed = |lamp| lamp == Off

tagged : [Circle F32, Dot, Square U16 U8], { flag : Bool, id : U64, kind : U16 } -> Bool
tagged = |_, { flag }| flag

first : [Link U8 Chain] -> U8
first = |Link(item, _)| item

distance : [Gone [], Here U32] -> Metres
distance = |Here(length)| @Metres(length)
