# A value that is still needed under another name, or as part of another value, never changes.

fresh = |n| List.repeat(Num.to_str(n), 2)

expect
    xs = fresh(1)
    List.concat(xs, xs) == ["1", "1", "1", "1"]

expect
    xs = List.append(fresh(1), "2")
    List.concat(List.take_first(xs, 1), List.drop_first(xs, 1)) == ["1", "1", "2"]

expect
    xs = fresh(1)
    front = List.drop_last(xs, 1)
    (List.append(front, "2"), xs) == (["1", "2"], ["1", "1"])

expect
    rows = [fresh(1)]
    row = List.first(rows) ?? []
    (List.update(rows, 0, |it| List.set(it, 0, "2")), row) == ([["2", "1"]], ["1", "1"])

expect
    pair = (fresh(1), fresh(2))
    (List.append(pair.0, "3"), pair) == (["1", "1", "3"], (["1", "1"], ["2", "2"]))

expect
    xs = fresh(1)
    both = (xs, xs)
    (List.set(both.0, 0, "2"), List.set(both.1, 1, "3")) == (["2", "1"], ["1", "3"])

expect
    boxed = Box.box(fresh(1))
    (List.append(Box.unbox(boxed), "2"), Box.unbox(boxed)) == (["1", "1", "2"], ["1", "1"])

expect
    xs = fresh(1)
    extend = |x| List.append(xs, x)
    List.map(["2", "3"], extend) == [["1", "1", "2"], ["1", "1", "3"]]

constant = [[1], [2]]

expect (List.update(constant, 0, |it| List.append(it, 3)), constant) == ([[1, 3], [2]], [[1], [2]])
