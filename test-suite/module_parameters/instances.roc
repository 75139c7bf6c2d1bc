import Counter { step: 2, limits: { top: 6 } } as ByTwo exposing [count]
import Counter { step: 3, limits: { top: 6 }, start: 3 } as ByThree

renamed = ByThree.count

expect (count(0), renamed(0), ByTwo.same(0)) == (3, 1, 3)
expect (ByTwo.lookup(2), ByThree.lookup(2), ByThree.lookup(9)) == (4, 6, 3)
expect (ByTwo.even(4), ByThree.even(4), ByThree.odd(4)) == (Bool.true, Bool.false, Bool.true)
expect (ByThree.first, ByTwo.pair("a"), ByThree.pair(Bool.true)) == (3, ("a", 2), (Bool.true, 3))
expect ByTwo.tally({}) != ByThree.tally({})
