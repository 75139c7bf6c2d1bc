#: error syntax curly quote
#: error syntax no-break space
#: error syntax Did you mean `-`
#@ snapshot diagnostics

quote = “hello”
sum = 1 + 2
less = 3 − 1

main = (quote, sum, less)
