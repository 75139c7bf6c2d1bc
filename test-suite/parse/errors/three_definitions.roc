#: error syntax never closed
#: error syntax no `else`
#: error syntax second operand
#@ snapshot diagnostics

sizes = [1, 2, 3

sign = |n| if n < 0 then -1

total : I64
total = List.sum(sizes) +

main = sign(total)
