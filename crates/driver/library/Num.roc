## Numbers: integers of each width, the floats `F32` and `F64`, and the fixed-point `Dec`.
##
## Integers and `Dec` crash on overflow and on a zero divisor. Floats follow IEEE 754 and never
## crash. A `Dec` counts units of 10^-18 in an `I128`, and its `*` and `/` cut towards zero.
module [
    add,
    sub,
    mul,
    neg,
    abs,
    abs_diff,
    div,
    div_checked,
    div_trunc,
    div_trunc_checked,
    div_ceil,
    div_ceil_checked,
    rem,
    rem_checked,
    pow_int,
    add_wrap,
    add_checked,
    add_saturated,
    sub_wrap,
    sub_checked,
    sub_saturated,
    mul_wrap,
    mul_checked,
    mul_saturated,
    is_lt,
    is_lte,
    is_gt,
    is_gte,
    compare,
    min,
    max,
    is_approx_eq,
    is_zero,
    is_positive,
    is_negative,
    is_even,
    is_odd,
    is_multiple_of,
    is_nan,
    is_infinite,
    is_finite,
    round,
    floor,
    ceiling,
    e,
    pi,
    tau,
    pow,
    sqrt,
    sqrt_checked,
    log,
    log_checked,
    sin,
    cos,
    tan,
    asin,
    acos,
    atan,
    bitwise_and,
    bitwise_or,
    bitwise_xor,
    bitwise_not,
    shift_left_by,
    shift_right_by,
    shift_right_zf_by,
    count_leading_zero_bits,
    count_trailing_zero_bits,
    count_one_bits,
    f32_to_bits,
    f32_from_bits,
    f64_to_bits,
    f64_from_bits,
    dec_to_bits,
    dec_from_bits,
    f32_to_parts,
    f32_from_parts,
    f64_to_parts,
    f64_from_parts,
    without_decimal_point,
    with_decimal_point,
    to_str,
    from_bool,
    to_frac,
    to_f32,
    to_f32_checked,
    to_f64,
    to_f64_checked,
    int_cast,
    to_i8,
    to_i8_checked,
    to_u8,
    to_u8_checked,
    to_i16,
    to_i16_checked,
    to_u16,
    to_u16_checked,
    to_i32,
    to_i32_checked,
    to_u32,
    to_u32_checked,
    to_i64,
    to_i64_checked,
    to_u64,
    to_u64_checked,
    to_i128,
    to_i128_checked,
    to_u128,
    to_u128_checked,
    min_i8,
    max_i8,
    min_u8,
    max_u8,
    min_i16,
    max_i16,
    min_u16,
    max_u16,
    min_i32,
    max_i32,
    min_u32,
    max_u32,
    min_i64,
    max_i64,
    min_u64,
    max_u64,
    min_i128,
    max_i128,
    min_u128,
    max_u128,
    min_f32,
    max_f32,
    min_f64,
    max_f64,
    nan_f32,
    infinity_f32,
    nan_f64,
    infinity_f64,
]

import Integer

# A test of a number's type is decided at compile time, and only one branch is compiled.

# Arithmetic

## The sum, as `+` gives it.
add : Num a, Num a -> Num a
add = |left, right| left + right

## The difference, as `-` gives it.
sub : Num a, Num a -> Num a
sub = |left, right| left - right

## The product, as `*` gives it.
mul : Num a, Num a -> Num a
mul = |left, right| left * right

## The number with the other sign.
neg : Num a -> Num a
neg = |number| -number

## The number without its sign.
abs : Num a -> Num a
abs = |number|
    if Primitive.is_float(number) then
        Primitive.float_abs(number)
    else if number < 0 then
        -number
    else
        number

## The distance between two numbers.
abs_diff : Num a, Num a -> Num a
abs_diff = |left, right| if left > right then left - right else right - left

## The quotient of fractions, as `/` gives it.
div : Frac a, Frac a -> Frac a
div = |dividend, divisor| dividend / divisor

## The quotient of fractions, unless the divisor is zero.
div_checked : Frac a, Frac a -> Result (Frac a) [DivByZero]
div_checked = |dividend, divisor|
    if is_zero(divisor) then Err(DivByZero) else Ok(dividend / divisor)

## The quotient of integers, cut towards zero, as `//` gives it.
div_trunc : Int a, Int a -> Int a
div_trunc = |dividend, divisor| dividend // divisor

## The quotient cut towards zero, unless the divisor is zero.
div_trunc_checked : Int a, Int a -> Result (Int a) [DivByZero]
div_trunc_checked = |dividend, divisor|
    if is_zero(divisor) then Err(DivByZero) else Ok(dividend // divisor)

## The quotient of integers, rounded up.
div_ceil : Int a, Int a -> Int a
div_ceil = |dividend, divisor|
    remainder = dividend % divisor
    was_rounded_down = if divisor > 0 then remainder > 0 else remainder < 0
    if was_rounded_down then (dividend // divisor) + 1 else dividend // divisor

## The quotient rounded up, unless the divisor is zero.
div_ceil_checked : Int a, Int a -> Result (Int a) [DivByZero]
div_ceil_checked = |dividend, divisor|
    if is_zero(divisor) then Err(DivByZero) else Ok(div_ceil(dividend, divisor))

## The remainder, with the sign of the dividend, as `%` gives it.
rem : Int a, Int a -> Int a
rem = |dividend, divisor| dividend % divisor

## The remainder, unless the divisor is zero.
rem_checked : Int a, Int a -> Result (Int a) [DivByZero]
rem_checked = |dividend, divisor|
    if is_zero(divisor) then Err(DivByZero) else Ok(dividend % divisor)

## An integer to a power. A negative power is cut towards zero.
pow_int : Int a, Int a -> Int a
pow_int = |base, exponent|
    if exponent < 0 then
        Integer.power_times(1, 1 // base, if is_odd(exponent) then 1 else 2)
    else
        Integer.power_times(1, base, exponent)

# Overflow

## The low bits of the sum.
add_wrap : Int range, Int range -> Int range
add_wrap = |left, right| Primitive.add_wrap(left, right)

## The sum, unless it is out of range or, for floats, not finite.
add_checked : Num a, Num a -> Result (Num a) [Overflow]
add_checked = |left, right|
    if Primitive.add_overflows(left, right) then Err(Overflow) else Ok(left + right)

## The sum, or the nearest number in range. For floats, that may be an infinity.
add_saturated : Num a, Num a -> Num a
add_saturated = |left, right|
    if !Primitive.is_float(left) and Primitive.add_overflows(left, right) then
        Integer.limit_of(left, right > 0)
    else
        left + right

## The low bits of the difference.
sub_wrap : Int range, Int range -> Int range
sub_wrap = |left, right| Primitive.sub_wrap(left, right)

## The difference, unless it is out of range or, for floats, not finite.
sub_checked : Num a, Num a -> Result (Num a) [Overflow]
sub_checked = |left, right|
    if Primitive.sub_overflows(left, right) then Err(Overflow) else Ok(left - right)

## The difference, or the nearest number in range. For floats, that may be an infinity.
sub_saturated : Num a, Num a -> Num a
sub_saturated = |left, right|
    if !Primitive.is_float(left) and Primitive.sub_overflows(left, right) then
        Integer.limit_of(left, right < 0)
    else
        left - right

## The low bits of the product.
mul_wrap : Int range, Int range -> Int range
mul_wrap = |left, right| Primitive.mul_wrap(left, right)

## The product, unless it is out of range or, for floats, not finite.
mul_checked : Num a, Num a -> Result (Num a) [Overflow]
mul_checked = |left, right|
    if Primitive.mul_overflows(left, right) then Err(Overflow) else Ok(left * right)

## The product, or the nearest number in range. For floats, that may be an infinity.
mul_saturated : Num a, Num a -> Num a
mul_saturated = |left, right|
    if !Primitive.is_float(left) and Primitive.mul_overflows(left, right) then
        Integer.limit_of(left, (left < 0) == (right < 0))
    else
        left * right

# Order and properties

## Whether the first number is less than the second, as `<` says.
is_lt : Num a, Num a -> Bool
is_lt = |left, right| left < right

## Whether the first number is at most the second, as `<=` says.
is_lte : Num a, Num a -> Bool
is_lte = |left, right| left <= right

## Whether the first number is greater than the second, as `>` says.
is_gt : Num a, Num a -> Bool
is_gt = |left, right| left > right

## Whether the first number is at least the second, as `>=` says.
is_gte : Num a, Num a -> Bool
is_gte = |left, right| left >= right

## How the first number stands to the second.
compare : Num a, Num a -> [LT, EQ, GT]
compare = |left, right|
    if left < right then LT else if Primitive.num_equal(left, right) then EQ else GT

## The smaller of two numbers.
min : Num a, Num a -> Num a
min = |left, right| if left < right then left else right

## The larger of two numbers.
max : Num a, Num a -> Num a
max = |left, right| if left > right then left else right

## Whether two numbers are equal, or no further apart than `atol`, or than `rtol` times the larger.
## The defaults are 1e-5 for `rtol` and 1e-8 for `atol`.
is_approx_eq : Frac a, Frac a, { rtol ?? Frac a, atol ?? Frac a } -> Bool
is_approx_eq = |left, right, { rtol ?? 0.00001, atol ?? 0.00000001 }|
    Primitive.num_equal(left, right)
    or abs_diff(left, right)
    <= max(atol, rtol * max(abs(left), abs(right)))

## Whether a number is zero.
is_zero : Num a -> Bool
is_zero = |number| Primitive.num_equal(number, 0)

## Whether a number is above zero.
is_positive : Num a -> Bool
is_positive = |number| number > 0

## Whether a number is below zero.
is_negative : Num a -> Bool
is_negative = |number| number < 0

## Whether an integer is a multiple of 2.
is_even : Int a -> Bool
is_even = |number| Primitive.num_equal(Primitive.bit_and(number, 1), 0)

## Whether an integer is not a multiple of 2.
is_odd : Int a -> Bool
is_odd = |number| Primitive.num_equal(Primitive.bit_and(number, 1), 1)

## Whether the first integer is a multiple of the second. Only 0 is a multiple of 0.
is_multiple_of : Int a, Int a -> Bool
is_multiple_of = |number, factor| is_zero(if is_zero(factor) then number else number % factor)

## Whether a fraction is NaN. A `Dec` never is.
is_nan : Frac * -> Bool
is_nan = |number| !Primitive.num_equal(number, number)

## Whether a fraction is an infinity. A `Dec` never is.
is_infinite : Frac * -> Bool
is_infinite = |number| !is_finite(number) and !is_nan(number)

## Whether a fraction is neither NaN nor an infinity.
is_finite : Frac * -> Bool
is_finite = |number| is_zero(number - number)

# Rounding

## The nearest integer. A half goes away from zero.
round : Frac * -> Int *
round = |number|
    if Primitive.is_dec(number) then
        Integer.whole_dec(number, |rest| 2 * abs(rest) >= 1_000_000_000_000_000_000)
    else
        Integer.whole_float(Primitive.f64_round(Primitive.cast(number)))

## The nearest integer that is not above.
floor : Frac * -> Int *
floor = |number|
    if Primitive.is_dec(number) then
        Integer.whole_dec(number, |rest| rest < 0)
    else
        Integer.whole_float(Primitive.f64_floor(Primitive.cast(number)))

## The nearest integer that is not below.
ceiling : Frac * -> Int *
ceiling = |number|
    if Primitive.is_dec(number) then
        Integer.whole_dec(number, |rest| rest > 0)
    else
        Integer.whole_float(Primitive.f64_ceiling(Primitive.cast(number)))

# Powers, roots and angles

## The base of the natural logarithm.
e : Frac *
e = 2.71828182845904523536

## Half a turn, in radians.
pi : Frac *
pi = 3.14159265358979323846

## A whole turn, in radians.
tau : Frac *
tau = 6.28318530717958647692

## A fraction to a power, as `^` gives it.
pow : Frac a, Frac a -> Frac a
pow = |base, exponent|
    if Primitive.is_dec(base) then
        Primitive.cast(Primitive.dec_pow(Primitive.cast(base), Primitive.cast(exponent)))
    else
        Primitive.cast(Primitive.f64_pow(Primitive.cast(base), Primitive.cast(exponent)))

## The square root.
sqrt : Frac a -> Frac a
sqrt = |number|
    if Primitive.is_dec(number) then
        Primitive.cast(Primitive.dec_sqrt(Primitive.cast(number)))
    else
        Primitive.cast(Primitive.f64_sqrt(Primitive.cast(number)))

## The square root, unless the number is negative.
sqrt_checked : Frac a -> Result (Frac a) [SqrtOfNegative]
sqrt_checked = |number| if number < 0 then Err(SqrtOfNegative) else Ok(sqrt(number))

## The natural logarithm.
log : Frac a -> Frac a
log = |number| by_type(number, Primitive.dec_log, Primitive.f64_log)

## The natural logarithm, unless the number is zero or negative.
log_checked : Frac a -> Result (Frac a) [LogNeedsPositive]
log_checked = |number| if number <= 0 then Err(LogNeedsPositive) else Ok(log(number))

## The sine of an angle in radians.
sin : Frac a -> Frac a
sin = |number| by_type(number, Primitive.dec_sin, Primitive.f64_sin)

## The cosine of an angle in radians.
cos : Frac a -> Frac a
cos = |number| by_type(number, Primitive.dec_cos, Primitive.f64_cos)

## The tangent of an angle in radians.
tan : Frac a -> Frac a
tan = |number| by_type(number, Primitive.dec_tan, Primitive.f64_tan)

## The angle in radians that has this sine.
asin : Frac a -> Frac a
asin = |number| by_type(number, Primitive.dec_asin, Primitive.f64_asin)

## The angle in radians that has this cosine.
acos : Frac a -> Frac a
acos = |number| by_type(number, Primitive.dec_acos, Primitive.f64_acos)

## The angle in radians that has this tangent.
atan : Frac a -> Frac a
atan = |number| by_type(number, Primitive.dec_atan, Primitive.f64_atan)

# An `F32` goes by way of an `F64`.
by_type : Frac a, (Dec -> Dec), (F64 -> F64) -> Frac a
by_type = |number, for_dec, for_float|
    if Primitive.is_dec(number) then
        Primitive.cast(for_dec(Primitive.cast(number)))
    else
        Primitive.cast(for_float(Primitive.cast(number)))

# Bits

## The bits that are set in both integers.
bitwise_and : Int a, Int a -> Int a
bitwise_and = |left, right| Primitive.bit_and(left, right)

## The bits that are set in either integer.
bitwise_or : Int a, Int a -> Int a
bitwise_or = |left, right| Primitive.bit_or(left, right)

## The bits that are set in just one of two integers.
bitwise_xor : Int a, Int a -> Int a
bitwise_xor = |left, right| Primitive.bit_xor(left, right)

## The bits that are not set.
bitwise_not : Int a -> Int a
bitwise_not = |number| Primitive.bit_xor(number, Primitive.sub_wrap(0, 1))

## Moves the bits up. Those that leave are lost.
shift_left_by : Int a, U8 -> Int a
shift_left_by = |number, places|
    if places < Primitive.bit_width(number) then Primitive.shift_left(number, places) else 0

## Moves the bits down, and copies the top bit in, even in an unsigned type.
shift_right_by : Int a, U8 -> Int a
shift_right_by = |number, places|
    Primitive.shift_right_arithmetic(number, min(places, Primitive.bit_width(number) - 1))

## Moves the bits down, and brings zeros in, even in a signed type.
shift_right_zf_by : Int a, U8 -> Int a
shift_right_zf_by = |number, places|
    if places < Primitive.bit_width(number) then
        Primitive.shift_right_logical(number, places)
    else
        0

## The number of zeros above the highest set bit.
count_leading_zero_bits : Int a -> U8
count_leading_zero_bits = |number| Primitive.leading_zeros(number)

## The number of zeros below the lowest set bit.
count_trailing_zero_bits : Int a -> U8
count_trailing_zero_bits = |number| Primitive.trailing_zeros(number)

## The number of set bits.
count_one_bits : Int a -> U8
count_one_bits = |number| Primitive.count_ones(number)

## The bits of an `F32`.
f32_to_bits : F32 -> U32
f32_to_bits = |number| Primitive.bit_cast(number)

## The `F32` with these bits.
f32_from_bits : U32 -> F32
f32_from_bits = |bits| Primitive.bit_cast(bits)

## The bits of an `F64`.
f64_to_bits : F64 -> U64
f64_to_bits = |number| Primitive.bit_cast(number)

## The `F64` with these bits.
f64_from_bits : U64 -> F64
f64_from_bits = |bits| Primitive.bit_cast(bits)

## The bits of a `Dec`.
dec_to_bits : Dec -> U128
dec_to_bits = |number| Primitive.bit_cast(number)

## The `Dec` with these bits.
dec_from_bits : U128 -> Dec
dec_from_bits = |bits| Primitive.bit_cast(bits)

## The fields of an `F32`. The exponent is biased.
f32_to_parts : F32 -> { sign : Bool, exponent : U8, fraction : U32 }
f32_to_parts = |number|
    bits = f32_to_bits(number)
    {
        sign: shift_right_zf_by(bits, 31) == 1,
        exponent: int_cast(shift_right_zf_by(bits, 23)),
        fraction: bitwise_and(bits, 0x7f_ffff),
    }

## The `F32` with these fields. Bits that do not fit a field are ignored.
f32_from_parts : { sign : Bool, exponent : U8, fraction : U32 } -> F32
f32_from_parts = |{ sign, exponent, fraction }|
    shift_left_by(from_bool(sign), 31)
    |> bitwise_or(shift_left_by(int_cast(exponent), 23))
    |> bitwise_or(bitwise_and(fraction, 0x7f_ffff))
    |> f32_from_bits

## The fields of an `F64`. The exponent is biased.
f64_to_parts : F64 -> { sign : Bool, exponent : U16, fraction : U64 }
f64_to_parts = |number|
    bits = f64_to_bits(number)
    {
        sign: shift_right_zf_by(bits, 63) == 1,
        exponent: int_cast(bitwise_and(shift_right_zf_by(bits, 52), 0x7ff)),
        fraction: bitwise_and(bits, 0xf_ffff_ffff_ffff),
    }

## The `F64` with these fields. Bits that do not fit a field are ignored.
f64_from_parts : { sign : Bool, exponent : U16, fraction : U64 } -> F64
f64_from_parts = |{ sign, exponent, fraction }|
    shift_left_by(from_bool(sign), 63)
    |> bitwise_or(shift_left_by(bitwise_and(int_cast(exponent), 0x7ff), 52))
    |> bitwise_or(bitwise_and(fraction, 0xf_ffff_ffff_ffff))
    |> f64_from_bits

## The units of 10^-18 in a `Dec`.
without_decimal_point : Dec -> I128
without_decimal_point = |number| Primitive.bit_cast(number)

## The `Dec` of so many units of 10^-18.
with_decimal_point : I128 -> Dec
with_decimal_point = |units| Primitive.bit_cast(units)

# Conversions

## Writes a number with no exponent. A float has the fewest digits that read back the same, and a
## `Dec` has at least one decimal place.
to_str : Num * -> Str
to_str = |number|
    if Primitive.is_dec(number) then
        Primitive.dec_to_str(Primitive.cast(number))
    else if !Primitive.is_float(number) then
        if Primitive.is_signed(number) then
            Primitive.i128_to_str(Primitive.cast(number))
        else
            Primitive.u128_to_str(Primitive.cast(number))
    else if Primitive.bit_width(number) == 32 then
        Primitive.f32_to_str(Primitive.cast(number))
    else
        Primitive.f64_to_str(Primitive.cast(number))

## 1 for `Bool.true`, and 0 for `Bool.false`.
from_bool : Bool -> Num *
from_bool = |truth| if truth then 1 else 0

## The nearest fraction of whichever type is wanted.
to_frac : Num * -> Frac *
to_frac = |number| Primitive.cast(number)

## The nearest `F32`.
to_f32 : Num * -> F32
to_f32 = |number| Primitive.cast(number)

## The nearest `F32`, unless that is not finite.
to_f32_checked : Num * -> Result F32 [OutOfBounds]
to_f32_checked = |number| finite(to_f32(number))

## The nearest `F64`.
to_f64 : Num * -> F64
to_f64 = |number| Primitive.cast(number)

## The nearest `F64`, unless that is not finite.
to_f64_checked : Num * -> Result F64 [OutOfBounds]
to_f64_checked = |number| finite(to_f64(number))

finite : Frac a -> Result (Frac a) [OutOfBounds]
finite = |number| if is_finite(number) then Ok(number) else Err(OutOfBounds)

## The low bits, as whichever integer type is wanted.
int_cast : Int a -> Int b
int_cast = |number| Primitive.cast(number)

## The low bits, as an `I8`.
to_i8 : Int * -> I8
to_i8 = |number| Primitive.cast(number)

## The same number as an `I8`, if it fits.
to_i8_checked : Int * -> Result I8 [OutOfBounds]
to_i8_checked = |number| Integer.narrow(number)

## The low bits, as a `U8`.
to_u8 : Int * -> U8
to_u8 = |number| Primitive.cast(number)

## The same number as a `U8`, if it fits.
to_u8_checked : Int * -> Result U8 [OutOfBounds]
to_u8_checked = |number| Integer.narrow(number)

## The low bits, as an `I16`.
to_i16 : Int * -> I16
to_i16 = |number| Primitive.cast(number)

## The same number as an `I16`, if it fits.
to_i16_checked : Int * -> Result I16 [OutOfBounds]
to_i16_checked = |number| Integer.narrow(number)

## The low bits, as a `U16`.
to_u16 : Int * -> U16
to_u16 = |number| Primitive.cast(number)

## The same number as a `U16`, if it fits.
to_u16_checked : Int * -> Result U16 [OutOfBounds]
to_u16_checked = |number| Integer.narrow(number)

## The low bits, as an `I32`.
to_i32 : Int * -> I32
to_i32 = |number| Primitive.cast(number)

## The same number as an `I32`, if it fits.
to_i32_checked : Int * -> Result I32 [OutOfBounds]
to_i32_checked = |number| Integer.narrow(number)

## The low bits, as a `U32`.
to_u32 : Int * -> U32
to_u32 = |number| Primitive.cast(number)

## The same number as a `U32`, if it fits.
to_u32_checked : Int * -> Result U32 [OutOfBounds]
to_u32_checked = |number| Integer.narrow(number)

## The low bits, as an `I64`.
to_i64 : Int * -> I64
to_i64 = |number| Primitive.cast(number)

## The same number as an `I64`, if it fits.
to_i64_checked : Int * -> Result I64 [OutOfBounds]
to_i64_checked = |number| Integer.narrow(number)

## The low bits, as a `U64`.
to_u64 : Int * -> U64
to_u64 = |number| Primitive.cast(number)

## The same number as a `U64`, if it fits.
to_u64_checked : Int * -> Result U64 [OutOfBounds]
to_u64_checked = |number| Integer.narrow(number)

## The low bits, as an `I128`.
to_i128 : Int * -> I128
to_i128 = |number| Primitive.cast(number)

## The same number as an `I128`, if it fits.
to_i128_checked : Int * -> Result I128 [OutOfBounds]
to_i128_checked = |number| Integer.narrow(number)

## The low bits, as a `U128`.
to_u128 : Int * -> U128
to_u128 = |number| Primitive.cast(number)

## The same number as a `U128`, if it fits.
to_u128_checked : Int * -> Result U128 [OutOfBounds]
to_u128_checked = |number| Integer.narrow(number)

# Limits

## The smallest `I8`.
min_i8 : I8
min_i8 = -128

## The largest `I8`.
max_i8 : I8
max_i8 = 127

## The smallest `U8`.
min_u8 : U8
min_u8 = 0

## The largest `U8`.
max_u8 : U8
max_u8 = 255

## The smallest `I16`.
min_i16 : I16
min_i16 = -32_768

## The largest `I16`.
max_i16 : I16
max_i16 = 32_767

## The smallest `U16`.
min_u16 : U16
min_u16 = 0

## The largest `U16`.
max_u16 : U16
max_u16 = 65_535

## The smallest `I32`.
min_i32 : I32
min_i32 = -2_147_483_648

## The largest `I32`.
max_i32 : I32
max_i32 = 2_147_483_647

## The smallest `U32`.
min_u32 : U32
min_u32 = 0

## The largest `U32`.
max_u32 : U32
max_u32 = 4_294_967_295

## The smallest `I64`.
min_i64 : I64
min_i64 = -9_223_372_036_854_775_808

## The largest `I64`.
max_i64 : I64
max_i64 = 9_223_372_036_854_775_807

## The smallest `U64`.
min_u64 : U64
min_u64 = 0

## The largest `U64`.
max_u64 : U64
max_u64 = 18_446_744_073_709_551_615

## The smallest `I128`.
min_i128 : I128
min_i128 = -170_141_183_460_469_231_731_687_303_715_884_105_728

## The largest `I128`.
max_i128 : I128
max_i128 = 170_141_183_460_469_231_731_687_303_715_884_105_727

## The smallest `U128`.
min_u128 : U128
min_u128 = 0

## The largest `U128`.
max_u128 : U128
max_u128 = 340_282_366_920_938_463_463_374_607_431_768_211_455

## The smallest finite `F32`.
min_f32 : F32
min_f32 = -3.4028235e38

## The largest finite `F32`.
max_f32 : F32
max_f32 = 3.4028235e38

## The smallest finite `F64`.
min_f64 : F64
min_f64 = -1.7976931348623157e308

## The largest finite `F64`.
max_f64 : F64
max_f64 = 1.7976931348623157e308

## The `F32` that is not a number.
nan_f32 : F32
nan_f32 = f32_from_bits(0x7fc0_0000)

## The `F32` above every finite one.
infinity_f32 : F32
infinity_f32 = f32_from_bits(0x7f80_0000)

## The `F64` that is not a number.
nan_f64 : F64
nan_f64 = f64_from_bits(0x7ff8_0000_0000_0000)

## The `F64` above every finite one.
infinity_f64 : F64
infinity_f64 = f64_from_bits(0x7ff0_0000_0000_0000)
