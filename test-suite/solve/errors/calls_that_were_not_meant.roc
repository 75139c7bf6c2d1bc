#: error type-mismatch
#: errors 3
#@ snapshot diagnostics
total = 10u8

difference = total -1

continued =
    total
        2

partial = List.append([1])
