#: error syntax expected a tag
#@ snapshot diagnostics

# Without the annotation, `rest` could never be `Cold`, and its branch would get a warning.
rank : [Hot,, Warm, Cold] -> U8
rank = |heat| when heat is
    Hot -> 0
    rest -> when rest is
        Cold -> 2
        _ -> 1

main = rank(Hot)
