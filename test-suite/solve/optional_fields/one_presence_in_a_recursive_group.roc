# The body of `step` joins its two presences, so the callback reads the `size` that `start` gives.
start : U8 -> U8
start = |fuel| step({ name: "a", size: 10 }, fuel, |{ size ? 3 }| size)

step : { size ? U8, name : Str }, U8, ({ size ? U8, name : Str } -> U8) -> U8
step = |options, fuel, read| if fuel == 0 then read(options) else start(fuel - 1)

expect start(0) == 10
