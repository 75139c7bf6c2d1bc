# No function value is built and nothing is called; the captured factor is an ordinary value.
#@ snapshot mono

weigh : List U64, U64 -> U64
weigh = |items, factor| List.walk(items, 0, |sum, item| sum + item * factor)
