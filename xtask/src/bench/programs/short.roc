# Fifty lines that use List, Str and Dict: reads a stock list, and reports on it.

Item : { name : Str, count : U64 }

stock : Str
stock = "apples: 3, pears: 12, plums: none, apples: 4, figs, quinces: 1, pears: 2"

parse : Str -> Result Item [NoColon, BadCount]
parse = |entry|
    { before, after } = Str.split_first(entry, ":") ? |_| NoColon
    count = Str.to_u64(Str.trim(after)) ? |_| BadCount
    Ok({ name: Str.trim(before), count })

add : Dict Str U64, Item -> Dict Str U64
add = |totals, { name, count }|
    before = Dict.get(totals, name) ?? 0
    Dict.insert(totals, name, before + count)

tally : Str -> Dict Str U64
tally = |text|
    Str.split_on(text, ",")
    |> List.keep_oks(parse)
    |> List.walk(Dict.empty({}), add)

describe : (Str, U64) -> Str
describe = |(name, count)|
    when count is
        0 -> "no ${name}"
        1 -> "one of the ${name}"
        _ -> "${Num.to_str(count)} ${name}"

report : Dict Str U64 -> Str
report = |totals|
    Dict.to_list(totals)
    |> List.sort_with(|(_, a), (_, b)| Num.compare(b, a))
    |> List.map(describe)
    |> Str.join_with(", ")

main = report(tally(stock))

expect parse(" kiwis: 7") == Ok({ name: "kiwis", count: 7 })

expect parse("kiwis") == Err(NoColon)

expect Dict.get(tally(stock), "apples") == Ok(7)

expect Dict.len(tally(stock)) == 3

expect
    report(tally("a: 1, b: 0")) == "one of the a, no b"
