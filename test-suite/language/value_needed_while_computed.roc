#: crashes stack overflow

# The cycle passes through the body of `probe`, but `checked` calls that at once.
checked = |f| if f(0) == 0 then f else |n| n

probe = |n| step(n)

step = checked(probe)

main = step(1)
