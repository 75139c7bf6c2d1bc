#: error syntax defines a function
#: error syntax `else if`
#: error syntax double quotes
#: error syntax `List.get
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
head = |items| items[0]

main = (double(sign(3)), head([word]))
