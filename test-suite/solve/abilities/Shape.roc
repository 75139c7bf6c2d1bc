module [Shape, area, parse, Square, square]

Shape implements
    area : a -> U64 where a implements Shape
    parse : Str -> Result a [Bad] where a implements Shape

Square := U64 implements [Shape { area: square_area, parse: square_parse }]

square = |side| @Square(side)

square_area = |@Square(side)| side * side

square_parse = |text| Str.to_u64(text) |> Result.map_ok(@Square) |> Result.map_err(|_| Bad)
