#@ failures 1
#@ snapshot test
limit = 3

expect
    double = |n| n * 2
    name = "two\nlines"
    sizes = [{ width: 1.5, unit: Some(Inch) }]
    when Warm is
        Cold -> Bool.true
        other -> List.len(sizes) == double(limit) and name == "" and other == Warm
