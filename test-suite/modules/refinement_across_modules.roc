# `Shapes.Kind` is imported twice, once from inside its own folder.
#: type shapes : List [Circle U32, Square U32]
#: prints ([Circle(0), Square(2)], 12)
#@ executable
import Shapes.Area as Measure
import Shapes.Kind exposing [without_points]

shapes = List.map([Point, Square(2u32)], without_points)

main = (shapes, Measure.area(Circle(2)))
