#: error number-range U8
#@ snapshot diagnostics
raise = |n| n + 300

small = raise(1u8)
