#: error unknown-name Did you mean `line_total`?
#: error unknown-name Bool.true
#: error unknown-name import pf.Stdout
#: error unknown-name
#: errors 14
#@ snapshot diagnostics
module [recipt, print!, wrapped, frame, spacer, color]

Price : U32

line_total : Prize -> String
line_total = |_price| _price

receipt = (lineTotal(3), true, Lsit.len([]), nowhere)

print! = |text| Stdout.line!(text)

wrapped = (@Price(3), @Secret(4))

frame = |{ wide, high ?? wide }| wide * high

colour : Str
color = 1

gap : U8
spacer = 0
gap = 1

