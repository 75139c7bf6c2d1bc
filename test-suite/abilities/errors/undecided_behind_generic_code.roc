#@ exit 1
#@ snapshot run

Count implements
    first : {} -> a where a implements Count
    size : a -> U64 where a implements Count

size_of_first = |items| size(List.first(items) ?? first({}))

main = size_of_first([])
