#: error type-mismatch `@Bag` cannot wrap this
#: error type-mismatch does not suit this use
#@ snapshot diagnostics
module [wrong_items, wrong_start]

Total implements
    total : a, start -> start where a implements Total

Bag a := List a implements [Total { total: bag_total }]

bag_total : Bag U8, U8 -> U8
bag_total = |@Bag(items), start| start + List.sum(items)

wrong_items = total(@Bag(["x"]), 0)

wrong_start = total(@Bag([1]), "none")
