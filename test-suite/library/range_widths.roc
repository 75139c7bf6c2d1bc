# A range's length is worked out by a division, which must not overflow for any width or sign.
module []

expect List.range({ start: At(-128i8), end: At(127), step: 127 }) == [-128, -1, 126]
expect List.range({ start: At(127i8), end: At(-128), step: -128 }) == [127, -1]
expect List.range({ start: At(Num.min_i64), end: Before(Num.max_i64), step: Num.max_i64 }) == [Num.min_i64, -1, Num.max_i64 - 1]
expect List.range({ start: At(0), end: At(Num.max_u64), step: Num.max_u64 }) == [0, Num.max_u64]
expect List.range({ start: At(Num.min_i128), end: At(Num.max_i128), step: Num.max_i128 }) == [Num.min_i128, -1, Num.max_i128 - 1]
expect List.range({ start: After(Num.max_u128), end: At(Num.max_u128 - 2) }) == [Num.max_u128 - 1, Num.max_u128 - 2]
expect List.range({ start: At(0.5dec), end: Before(-1.5) }) == [0.5, -0.5]
expect List.range({ start: After(255u8), end: Length(0) }) == []

# A float range ends where a step no longer changes the number.
expect List.len(List.range({ start: At(16777214f32), end: At(16777300) })) == 3
expect List.is_empty(List.range({ start: At(0), end: At(Num.nan_f64) }))
