#: error ability `Shape` is an ability, not a type
#: error ability `Square` is a type, not an ability
#: error ability cannot be derived
#: error ability lacks `parse`
#: error ability no member called `size`
module [f, g, A, B, C]

import Shape exposing [Shape, Square]

f : Shape -> U8
f = |_| 0

g : a -> U8 where a implements Square
g = |_| 0

A := U8 implements [Shape]

B := U8 implements [Shape { area: b_area }]

b_area = |@B(_)| 1

C := U8 implements [Shape { area: c_area, size: c_size }]

c_area = |@C(_)| 1

c_size = |@C(_)| 1
