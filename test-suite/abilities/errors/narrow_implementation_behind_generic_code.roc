#@ exit 1
#@ snapshot run

Scale implements
    scale : a, Num n -> Str where a implements Scale

Byte := U8 implements [Scale { scale: by_byte }]

by_byte : Byte, U8 -> Str
by_byte = |@Byte(n), factor| Num.to_str(n * factor)

passed_on = |x, factor| scale(x, factor)

main = passed_on(@Byte(2), 3u16)
