#: error unknown-name lenght
#@ snapshot diagnostics
measure = |items|
    size = lenght(items)
    when size is
        Short -> "short"
        other -> Num.to_str(other.count + 1)

uses = Str.concat(measure([1]), measure(["a"]))
