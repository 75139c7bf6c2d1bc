## Amounts in whole cents.
module [Money, zero, add, times, is_negative, to_str]

## It is written and read as a decimal number, with at most two places.
Money := I64 implements [Eq, Encoding { to_encoder: write }, Decoding { decoder: read }]

zero : Money
zero = @Money(0)

add : Money, Money -> Money
add = |@Money(left), @Money(right)| @Money(left + right)

times : Money, U16 -> Money
times = |@Money(cents), count| @Money(cents * Num.to_i64(count))

is_negative : Money -> Bool
is_negative = |@Money(cents)| cents < 0

to_str : Money -> Str
to_str = |@Money(cents)|
    sign = if cents < 0 then "-" else ""
    small = Num.abs(cents) % 100
    padding = if small < 10 then "0" else ""
    "${sign}${Num.to_str(Num.abs(cents) // 100)}.${padding}${Num.to_str(small)}"

write : Money -> Encoder fmt where fmt implements EncoderFormatting
write = |@Money(cents)| Encode.dec(Num.to_frac(cents) / 100)

read : Decoder Money _
read = Decode.custom(
    |bytes, format|
        { result, rest } = Decode.decode_with(bytes, Decode.dec, format)
        when Result.try(result, from_dec) is
            Ok(money) -> { result: Ok(money), rest }
            Err(TooShort) -> { result: Err(TooShort), rest: bytes },
)

from_dec : Dec -> Result Money [TooShort]
from_dec = |amount|
    cent = Num.without_decimal_point(0.01)
    exact = Num.without_decimal_point(amount)
    if exact % cent == 0 and -1_000_000 < amount and amount < 1_000_000 then
        Ok(@Money(Num.to_i64(exact // cent)))
    else
        Err(TooShort)

expect from_dec(-3.05) |> Result.map_ok(to_str) == Ok("-3.05")
expect from_dec(0.125) == Err(TooShort)
