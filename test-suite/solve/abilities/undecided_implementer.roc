#: error ability nothing says which implementation of `Shape`
#@ snapshot diagnostics
module [size]

import Shape

size : Str -> U64
size = |text| Shape.parse(text) |> Result.map_ok(Shape.area) |> Result.with_default(0)
