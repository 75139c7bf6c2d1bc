# 65,536 strings of three words each are more than a value may hold in place.
#@ exit 1
#@ snapshot run
times4 = |x| (x, x, x, x)
times16 = |x| times4(times4(x))
times256 = |x| times16(times16(x))

main = times256(times256("a"))
