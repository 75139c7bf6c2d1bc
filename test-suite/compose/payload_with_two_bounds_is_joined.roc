# The payload gets to the result by two ways, so it has a row of its own, which the caller widens.
second = |value|
    when (value, Box(value)) is
        (Box(_), boxed) -> boxed
        (_, other) ->
            when other is
                same -> same

use : [Box [Nut]], Bool -> [Box [Box [Nut], Nut]]
use = |box, flag|
    when box is
        same -> if flag then second(box) else same

expect use(Box(Nut), Bool.true) == Box(Box(Nut))
