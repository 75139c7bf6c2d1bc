#: error type-mismatch
#: errors 5
#@ snapshot diagnostics
size = |items| items.len()

force = |thunk| thunk()

add = |a, b| a + b

three = add (1, 2)

# No name can widen a union inside a tuple, so none is advised.
widen : ([A], U8) -> ([A, B], U8)
widen = |pair| pair

check : Result U8 e -> Result U8 [Zero]e
check = |result| if result? == 0 then Err(Zero) else Ok(1)

checked = check(Err("no union"))
