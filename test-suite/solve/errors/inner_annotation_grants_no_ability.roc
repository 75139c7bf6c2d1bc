#: error type-mismatch `k` does not implement `Eq`
# Callers see only the outer annotation, which lets `k` be a function.
count : k -> U64
count = |_|
    seen : Dict k U8
    seen = Dict.empty({})
    Dict.len(seen)
