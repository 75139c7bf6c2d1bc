#: error type-mismatch `[Text U64]`
# `describe` does not show `Text`, so within its group it must not be given a `Text` of any payload.
describe : [Retry]r, U8 -> Str
describe = |event, fuel|
    when event is
        Retry -> again(fuel)
        rest -> read(rest, fuel)

read = |event, fuel|
    when event is
        Text(text) -> if fuel == 8 then describe(Retry, fuel) else text
        _ -> "other"

again = |fuel| describe(Text(77u64), fuel)
