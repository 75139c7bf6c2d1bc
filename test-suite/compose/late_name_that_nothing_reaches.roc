#: warning redundant-branch
#: narrowed never : []
none : [] -> U8
none = |_| 0

keep : a, [Kept] -> a
keep = |result, _| result

pick = |value|
    result =
        when value is
            _ -> 1
            never -> none(never)
    keep(result, value)

expect pick(Kept) == 1
