app [] { pf: platform "cli" }

import pf.Utc

iso = |milliseconds| Utc.to_iso_8601(Utc.from_millis_since_epoch(milliseconds))
at = Utc.from_nanos_since_epoch

expect Inspect.to_str(Utc.from_millis_since_epoch(2)) == "(@Utc 2000000)"
expect Utc.to_nanos_since_epoch(at(-7)) == -7
expect Utc.to_millis_since_epoch(at(-1_999_999)) == -1
expect Utc.delta_as_nanos(at(Num.min_i128), at(Num.max_i128)) == Num.max_u128
expect Utc.delta_as_millis(at(2_999_999), at(-1)) == 3

expect iso(951_782_400_999) == "2000-02-29T00:00:00Z"
expect iso(-999) == "1970-01-01T00:00:00Z"
expect iso(-86_401_000) == "1969-12-30T23:59:59Z"
expect iso(1_735_689_599_000) == "2024-12-31T23:59:59Z"
expect iso(4_107_542_399_000) == "2100-02-28T23:59:59Z"
expect iso(4_107_542_400_000) == "2100-03-01T00:00:00Z"
expect iso(-62_135_596_800_000) == "0001-01-01T00:00:00Z"
expect iso(-62_167_219_201_000) == "-0001-12-31T23:59:59Z"
expect iso(253_402_300_800_000) == "10000-01-01T00:00:00Z"
expect Str.ends_with(Utc.to_iso_8601(at(Num.min_i128)), "Z")
