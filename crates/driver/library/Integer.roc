## The parts of `Num` that depend on the range of an integer type. Programs cannot import it.
module [narrow, whole_dec, whole_float, limit_of, power_times]

## The same number in whichever type is wanted, if it fits.
narrow : Int a -> Result (Int b) [OutOfBounds]
narrow = |number|
    narrowed = Primitive.cast(number)
    if Primitive.num_equal(Primitive.cast(narrowed), number) and (narrowed < 0) == (number < 0) then
        Ok(narrowed)
    else
        Err(OutOfBounds)

dec_units : I128
dec_units = 1_000_000_000_000_000_000

## Rounds a `Dec` towards zero, or away from it if the units left over pass a test.
whole_dec : Frac *, (I128 -> Bool) -> Int *
whole_dec = |number, goes_away|
    units = Primitive.bit_cast(number)
    away = if !goes_away(units % dec_units) then 0 else if units < 0 then -1 else 1
    narrow((units // dec_units) + away) ?? crash "integer overflow"

## The integer that a whole float equals. It is an overflow if the wanted type has none.
whole_float : F64 -> Int *
whole_float = |whole|
    integer = Primitive.cast(whole)
    # The cast saturates, and the largest integer may round back up to the next power of two. So
    # that power is ruled out by itself. These are its bits as an `F64`.
    exponent = 1023u64 + Primitive.cast(value_bits(integer))
    too_large = Primitive.bit_cast(Primitive.shift_left(exponent, 52))
    if Primitive.num_equal(Primitive.cast(integer), whole) and whole < too_large then
        integer
    else
        crash "integer overflow"

## The largest or the smallest number of the same type, which is not a float.
limit_of : Num a, Bool -> Num a
limit_of = |example, is_largest|
    spare_bits = 128 - value_bits(example)
    largest = Primitive.shift_right_logical(Primitive.sub_wrap(0u128, 1), spare_bits)
    bits = if is_largest then largest else Primitive.add_wrap(largest, 1)
    if Primitive.is_dec(example) then Primitive.bit_cast(bits) else Primitive.cast(bits)

# The bits of a type, less that of the sign.
value_bits : Num * -> U8
value_bits = |example|
    Primitive.bit_width(example) - (if Primitive.is_signed(example) then 1 else 0)

## A factor times a power. It squares no more often than it must, since that could overflow.
power_times : Int a, Int a, Int a -> Int a
power_times = |factor, base, exponent|
    product = if Primitive.bit_and(exponent, 1) > 0 then factor * base else factor
    if exponent > 1 then
        power_times(product, base * base, Primitive.shift_right_logical(exponent, 1))
    else
        product
