#: error cyclic-definition `sizes` is not a function

sizes = List.map([1, 2], |n| n + List.len(sizes))
