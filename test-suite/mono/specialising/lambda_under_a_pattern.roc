# A top-level lambda whose pattern is more than a name is a value, computed like any other.
#: prints (2, 3, [5], "a")
(next as successor) = |x| x + 1u8

(double | double) = |x| x * 2u8

(same as unchanged) = |x| x

main = (next(1), successor(2), List.map([4], next), same(unchanged("a")))

expect double(4) == 8
