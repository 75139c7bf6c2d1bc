# `r` gets a `size` of its own through `other`, which is not the `size` that `options` leaves out.

size_of : { size ? U8 }r, {}r -> U8
size_of = |{ size ? 7 }, _| size

keep : { size ? U8 }r, {}r -> { size ? U8 }r
keep = |options, _| options

sizes = |options, other| (other.size, size_of(options, other))
kept = |options, other| (other.size, keep(options, other))

expect sizes({}, { size: "large" }) == ("large", 7)
expect sizes({ size: 1 }, { size: "large" }) == ("large", 1)
expect kept({}, { size: "large" }) == ("large", {})
