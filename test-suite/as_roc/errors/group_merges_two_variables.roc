# A recursive group may not make two variables of one annotation the same.
#: error type-mismatch
#: errors 3
module [first_of]

first_of : a, b, U8 -> Result a _
first_of = |x, y, n| if n == 0 then Ok(x) else again(y, n - 1)

again : c, U8 -> Result c _
again = |z, n| first_of(z, z, n)
