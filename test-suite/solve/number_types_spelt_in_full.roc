#: type byte : U8
#: type ratio : F64
#: type exact : Dec
#: type same : Int a -> Int a

byte : Num.Num (Num.Integer Num.Unsigned8)
byte = 200

ratio : Frac Binary64
ratio = 0.5

exact : Num (FloatingPoint Decimal)
exact = 0.1

same : Int a -> Num (Integer a)
same = |number| number

# A module may have its own type of such a name.
Signed8 : [Minus, Plus]

sign : Signed8
sign = Plus

expect same(byte) == 200u8 and ratio < 1f64 and exact == 0.1dec and sign != Minus
