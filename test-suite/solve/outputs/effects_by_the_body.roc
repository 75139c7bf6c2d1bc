#: warning effect-name `count!`
# A `!` decides the effect of a function that calls one of which nothing is known.
apply! = |f| f(1)

count! = |n| if n == 0 then 0 else 1 + count!(n - 1)

noisy! : U8 => U8
noisy! = |n| n + 1

tools = { step: |n| n + 1u8 }

with_effects! : { step : U8 => U8 } => U8
with_effects! = |{ step }| step(apply!(noisy!))

both! = |{}| with_effects!(tools)

expect List.map([2], count!) == [2]
expect List.map([1], tools.step) == [2]
