# The pair goes round the loop as two values, and is built only at the end.
#@ snapshot mono

running : List U64 -> (List U64, U64)
running = |items| List.walk(items, ([], 0), |(sums, total), item| (List.append(sums, total), total + item))
