#: error type-mismatch cannot implement `parse` for `Dot`
#@ snapshot diagnostics
module [Dot]

import Shape exposing [Shape]

Dot := {} implements [Shape { area, parse }]

area = |@Dot(_)| 0

parse = |text| if text == "." then Ok(@Dot({})) else Err(NoDot)
