module [area]

import Shapes.Kind

area : Shapes.Kind.Kind -> U32
area = |kind| when Shapes.Kind.without_points(kind) is
    Circle(radius) -> 3 * radius * radius
    Square(side) -> side * side
