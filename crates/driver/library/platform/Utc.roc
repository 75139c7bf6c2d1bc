## Moments in time. The epoch is the start of 1970, and there are no leap seconds.
module [
    Utc,
    now!,
    to_nanos_since_epoch,
    from_nanos_since_epoch,
    to_millis_since_epoch,
    from_millis_since_epoch,
    delta_as_nanos,
    delta_as_millis,
    to_iso_8601,
]

import Host

## A moment, to the nanosecond.
Utc := I128 implements [Inspect]

## Reads the wall clock.
now! : {} => Utc
now! = |{}| @Utc(Host.to_number(Host.field(Host.insist!("Utc.now", []), 0)))

## The nanoseconds since the epoch.
to_nanos_since_epoch : Utc -> I128
to_nanos_since_epoch = |@Utc(nanoseconds)| nanoseconds

## The moment some nanoseconds after the epoch.
from_nanos_since_epoch : I128 -> Utc
from_nanos_since_epoch = |nanoseconds| @Utc(nanoseconds)

## The milliseconds since the epoch, cut towards zero.
to_millis_since_epoch : Utc -> I128
to_millis_since_epoch = |@Utc(nanoseconds)| nanoseconds // 1_000_000

## The moment some milliseconds after the epoch. It crashes if that overflows.
from_millis_since_epoch : I128 -> Utc
from_millis_since_epoch = |milliseconds| @Utc(milliseconds * 1_000_000)

## The nanoseconds between two moments, in either order.
delta_as_nanos : Utc, Utc -> U128
delta_as_nanos = |@Utc(one), @Utc(other)|
    Num.to_u128(Num.sub_wrap(Num.max(one, other), Num.min(one, other)))

## The whole milliseconds between two moments, in either order.
delta_as_millis : Utc, Utc -> U128
delta_as_millis = |one, other| delta_as_nanos(one, other) // 1_000_000

## Writes a moment as `2000-02-29T00:00:00Z`, with its seconds since the epoch cut towards zero.
to_iso_8601 : Utc -> Str
to_iso_8601 = |@Utc(nanoseconds)|
    (days, seconds) = divide(nanoseconds // 1_000_000_000, 86_400)
    { year, month, day } = date_of(days)
    (hour, minute, second) = (seconds // 3600, seconds // 60 % 60, seconds % 60)
    date = "${padded(year, 4)}-${padded(month, 2)}-${padded(day, 2)}"
    "${date}T${padded(hour, 2)}:${padded(minute, 2)}:${padded(second, 2)}Z"

# Counts from 1 March 2000, so that each period of 400, 100, 4 or 1 years ends with its leap day, and
# the lengths of the months repeat every 153 days.
date_of : I128 -> { year : I128, month : I128, day : I128 }
date_of = |days_since_epoch|
    (eras, in_era) = divide(days_since_epoch - 11_017, 146_097)
    centuries = Num.min(in_era // 36_524, 3)
    (spans, in_span) = divide(in_era - centuries * 36_524, 1461)
    years = Num.min(in_span // 365, 3)
    in_year = in_span - years * 365
    months = (5 * in_year + 2) // 153
    (carry, month) = divide(months + 2, 12)
    year = 2000 + 400 * eras + 100 * centuries + 4 * spans + years + carry
    { year, month: month + 1, day: in_year - (153 * months + 2) // 5 + 1 }

# The quotient rounded down, and what remains.
divide : I128, I128 -> (I128, I128)
divide = |dividend, divisor|
    remainder = (dividend % divisor + divisor) % divisor
    ((dividend - remainder) // divisor, remainder)

padded : I128, U64 -> Str
padded = |number, width|
    digits = Num.to_str(Num.abs(number))
    zeros = Str.repeat("0", Num.sub_saturated(width, Str.count_utf8_bytes(digits)))
    if number < 0 then "-${zeros}${digits}" else "${zeros}${digits}"
