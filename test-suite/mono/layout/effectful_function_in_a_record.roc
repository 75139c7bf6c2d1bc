# Effects have no bearing on a layout, but its type is still written as the checker writes it.
#: layout { log! : Str => {}, size : Str -> U64 } size=16
measure : { log! : Str => {}, size : Str -> U64 } -> U64
measure = |{ size }| size("text")
