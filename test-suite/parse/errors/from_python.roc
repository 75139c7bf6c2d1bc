#: error syntax defines a function
#: error syntax `else if`
#: error syntax double quotes
#@ snapshot diagnostics

def double(n):
    return n * 2

sign = |n|
    if n < 0 then
        -1
    elif n > 0 then
        1
    else
        0

word = 'hello'

main = (double(sign(3)), word)
