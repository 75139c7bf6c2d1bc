## The arithmetic of `List.range`, which counts its numbers first so that it allocates once.
## Programs cannot import it.
module [numbers, count_steps]

# An unsigned type has no -1, so a range may subtract its step instead of adding it.
Stride a : { size : Num a, subtracts : Bool }

advance : Num a, Stride a -> Num a
advance = |number, { size, subtracts }| if subtracts then number - size else number + size

## So many numbers from an origin, which must be one or more.
numbers : Num a, Stride a, U64 -> List (Num a)
numbers = |origin, stride, count|
    numbers_into(Primitive.list_with_capacity(count), origin, stride, count)

numbers_into : List (Num a), Num a, Stride a, U64 -> List (Num a)
numbers_into = |out, number, stride, count|
    longer = Primitive.list_push(out, number)
    if count == 1 then
        longer
    else
        numbers_into(longer, advance(number, stride), stride, Primitive.sub_wrap(count, 1))

## How many numbers lie from an origin to a bound, which may count or not.
count_steps : Num a, Num a, Stride a, Bool -> U64
count_steps = |origin, bound, stride, includes_bound|
    if Primitive.is_float(origin) then
        count_float_steps(origin, bound, stride, includes_bound, 0)
    else if !is_before(origin, bound, stride) then
        if includes_bound and Primitive.num_equal(origin, bound) then 1 else 0
    else if Primitive.bit_width(origin) == 128 then
        steps : U128
        steps = whole_steps(origin, bound, stride.size, includes_bound, wide_bits)
        Primitive.cast(Num.min(steps, 0xffff_ffff_ffff_ffff)) + 1
    else
        whole_steps(origin, bound, stride.size, includes_bound, |n| Primitive.cast(n)) + 1

wide_bits : Num * -> U128
wide_bits = |number|
    if Primitive.is_dec(number) then Primitive.bit_cast(number) else Primitive.cast(number)

is_before : Num a, Num a, Stride a -> Bool
is_before = |number, bound, { size, subtracts }|
    if subtracts or size < 0 then number > bound else number < bound

# Divides in an unsigned type, which holds any distance.
whole_steps : Num a, Num a, Num a, Bool, (Num a -> Int b) -> Int b
whole_steps = |origin, bound, size, includes_bound, to_unsigned|
    distance = |from, to|
        difference = Primitive.sub_wrap(to_unsigned(to), to_unsigned(from))
        if from < to then difference else Primitive.sub_wrap(0, difference)
    (distance(origin, bound) - (if includes_bound then 0 else 1)) // distance(0, size)

# Floats round at each step, so only stepping tells how many there are.
count_float_steps : Num a, Num a, Stride a, Bool, U64 -> U64
count_float_steps = |number, bound, stride, includes_bound, count|
    next = advance(number, stride)
    if !is_before(number, bound, stride) then
        if includes_bound and Primitive.num_equal(number, bound) then count + 1 else count
    else if Primitive.num_equal(next, number) then
        count + 1
    else
        count_float_steps(next, bound, stride, includes_bound, count + 1)
