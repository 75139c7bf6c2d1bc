#: error type-mismatch `List.get(items, index)`

items = ["a", "b"]

main = items[0]
