#: error cyclic-definition `step` needs itself

# Being a function does not help a value that needs itself at once.
either = |first, second| |n| if n > 0 then first(n) else second(n)

step = either(step, |n| step(n + 1))
