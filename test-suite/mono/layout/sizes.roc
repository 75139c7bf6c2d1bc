# The table of sizes in docs/layout.md.
#: layout [A, B, C, D] size=1
#: layout [A [B, C] [B, C], D [E, F, G, H] [I, J]] size=1
#: layout [Off, On Bool Bool Bool Bool] size=1
#: layout Result [A, B] [A, B, C, D] size=1
#: layout [A U16 U8, B] size=4
#: layout [Only U32] size=4
#: layout [None, Some (U32, U8)] size=8
#: layout Result U64 [] size=8
#: layout Result U64 [A, B, C, D] size=16
#: layout [None, Some [None, Some U64]] size=16
#: layout [A (U64, U8), B (U64, U16)] size=16
#: layout Chain size=8
#: layout [None, Some (Box U8)] size=16
#: layout [None, Some Str] size=32
Chain : [End, Link U8 Chain]

packed : [A [B, C] [B, C], D [E, F, G, H] [I, J]], [Off, On Bool Bool Bool Bool], Result [A, B] [A, B, C, D] -> {}
packed = |_, _, _| {}

small : [A U16 U8, B], [Only U32], [None, Some (U32, U8)], Result U64 [] -> {}
small = |_, _, _, _| {}

large : Result U64 [A, B, C, D], [None, Some [None, Some U64]], [A (U64, U8), B (U64, U16)] -> {}
large = |_, _, _| {}

counted : Chain, [None, Some (Box U8)], [None, Some Str] -> {}
counted = |_, _, _| {}
