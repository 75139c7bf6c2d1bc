#: prints ({ a: 2, b: 1 }, { a: 4, b: 3 }, (5, 5), (6, 7))
#@ snapshot run
shared = dbg(5)

(left, right) = dbg((6, 7))

main =
    record = { b: dbg(1), a: dbg(2) }
    (record, { record & b: dbg(3), a: dbg(4) }, (shared, shared), (left, right))
