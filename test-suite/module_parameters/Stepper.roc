module { size } -> [steps, doubled, nested]

import Counter { step: size, limits: { top: size * 4 } } as Plain
import Counter { step: size * 2, limits: { top: 8 }, start: 2 } as Double exposing [table]

steps = |{}| Plain.count(0)

doubled = List.sum(table)

nested = |top|
    import Counter { step: size, limits: { top } }
    List.map([0, 1], Counter.count)
