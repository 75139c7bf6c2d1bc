#@ snapshot layout-json conversions-json
widen : [Dot, Line { length : U8 }] -> [Blank, Line { length : U8 }]
widen = |shape|
    when shape is
        Dot -> Blank
        other -> other
