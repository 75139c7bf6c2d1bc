#@ snapshot mono

largest : List I64 -> I64
largest = |items| List.walk(items, 0, Num.max)
