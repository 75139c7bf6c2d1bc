# The program goes on after a failed expect, and fails at its end.
#: prints 6
#@ exit 1
#@ executable
#@ snapshot run
double = |n|
    dbg (n, "text")
    expect n > 5
    expect Bool.false
    n * 2

main = double(dbg(1 + 2))
