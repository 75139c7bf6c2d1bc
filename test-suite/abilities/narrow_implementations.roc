# What an implementation fixes is fixed before anything takes its default.
module []

Scale implements
    scale : a, Num n -> Str where a implements Scale
    check : a -> Result {} err where a implements Scale

Byte := U8 implements [Scale { scale: by_byte, check: too_big }]

by_byte : Byte, U8 -> Str
by_byte = |@Byte(n), factor| Num.to_str(Num.mul_wrap(n, factor))

too_big = |@Byte(n)| if n > 9 then Err(TooBig(n)) else Ok({})

Real := F64 implements [Scale { scale: by_float, check: fine }]

by_float : Real, F64 -> Str
by_float = |@Real(x), factor| Num.to_str(x / factor)

fine = |_| Ok({})

thrice = |x| scale(x, 3)
passed_on = |x, factor| scale(x, factor)
verdict = |x| Inspect.to_str(check(x))

expect thrice(@Byte(100)) == "44"
expect thrice(@Real(1.5)) == "0.5"
expect passed_on(@Byte(2), 200) == "144" and passed_on(@Real(1), 4) == "0.25"
expect verdict(@Byte(10)) == "(Err (TooBig 10))" and verdict(@Real(0)) == "(Ok {})"
