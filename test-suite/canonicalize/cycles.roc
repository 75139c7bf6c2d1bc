#: error cyclic-definition hen
#: error cyclic-definition Order
#: error cyclic-definition Nest
#@ snapshot diagnostics
hen = hatch({})
hatch = |{}| egg + 1
egg = hen + 1

Order : { customer : Customer }
Customer : { orders : List Order }

Nest a : [Flat a, Deeper (Nest (List a))]

uses_them : Order, Nest U8 -> U8
uses_them = |_, _| hen
