#: error syntax tabs and spaces
#@ snapshot diagnostics

main =
    one = 1
	two = 2
    one + two
