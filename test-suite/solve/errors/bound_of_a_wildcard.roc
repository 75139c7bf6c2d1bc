#: error type-mismatch
#@ snapshot diagnostics
show : { id : U8 }* -> Str
show = |record| Inspect.to_str(record)
