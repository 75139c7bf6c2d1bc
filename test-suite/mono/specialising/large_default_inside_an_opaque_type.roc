# A literal too large for `I64` or `Dec` changes the default of its precision. That holds inside an
# opaque type too, and where one precision stands under both kinds.

Amount a := Num a implements [Inspect]
Count a := Int a implements [Inspect]
Ratio a := Frac a implements [Inspect]

count = |@Count(n)| n
amount = |@Amount(n)| n

ratio : Ratio a -> Frac a
ratio = |@Ratio(n)| n

half : Int a -> Frac a
half = |_| 0.5

halved : Int a -> (Count a, Ratio a)
halved = |n| (@Count(n), @Ratio(half(n)))

expect Num.to_str(count(@Count(100000000000000000000000))) == "100000000000000000000000"
expect Num.to_str(amount(@Amount(18446744073709551615))) == "18446744073709551615"
expect Inspect.to_str(@Count(18446744073709551615)) == "(@Count 18446744073709551615)"
expect ratio(@Ratio(1e40)) > 1e39
expect ratio(@Ratio(100000000000000000000000)) > 1e22
expect Num.to_str(half(100000000000000000000000)) == "0.5"
expect Inspect.to_str(halved(18446744073709551615).1) == "(@Ratio 0.5)"
expect Inspect.to_str(halved(100000000000000000000000).1) == "(@Ratio 0.5)"
