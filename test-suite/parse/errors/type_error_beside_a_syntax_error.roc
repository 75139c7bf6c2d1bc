#: error syntax comma
#: error type-mismatch
#@ snapshot diagnostics

origin = {
    x: 0
    y: 0,
}

main = origin.x + Str.count_utf8_bytes([])
