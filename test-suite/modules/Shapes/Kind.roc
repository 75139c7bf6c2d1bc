module [Kind, without_points]

Kind : [Point, Circle U32, Square U32]

without_points : [Point]rest -> [Circle U32]rest
without_points = |kind| when kind is
    Point -> Circle(0)
    other -> other
