# : prints skipped march/04-torn.json: it is not JSON, from line 3, column 42
# : prints skipped march/05-rounded.json: it is no receipt, from line 1, column 58
# : prints skipped march/06-refund.json: `kettle` has a negative price
# : prints food          3      13.75
# : prints home          1      24.99
# : prints other         1       2.00
# : prints total         5      40.74
# : prints {"categories":[{"items":3,"name":"food","spent":13.75},{"items":1,"name":"home","spent":24.99},{"items":1,"name":"other","spent":2.0}],"shops":["Bäckerei Ott","Corner Shop"]}
# : narrowed fault : [Malformed Position, Refund Str, Unexpected Position]
# @ arguments --save summary.json march
# @ files march/01-bakery.json march/02-corner.json march/03-blank.json march/04-torn.json
# @ files march/05-rounded.json march/06-refund.json march/notes.txt
# @ executable
# Adds up a folder of receipts by category.
#
#     whittle run main.roc -- [--strict] [--save FILE] FOLDER
#
# Errors are handled in three layers. `load!` drops a blank receipt, `gather!` passes over a faulty
# one, and `main!` words what is left. None of them lists the errors that it passes on.
app [main!] {
    pf: platform "basic-cli",
    json: "../json_format/main.roc",
}

import json.Json exposing [Position]
import pf.Arg exposing [Arg]
import pf.Dir
import pf.File
import pf.Path
import pf.Stdout
import Money exposing [Money]
import Receipt exposing [Receipt]

# Options

Options : { folder : Str, is_strict : Bool, save : [Nowhere, To Str] }

parse_options : List Str -> Result Options [Usage]
parse_options = |words|
    when words is
        ["--strict", .. as rest] -> parse_options(rest) |> Result.map_ok(|it| { it & is_strict: Bool.true })
        ["--save", path, .. as rest] -> parse_options(rest) |> Result.map_ok(|it| { it & save: To(path) })
        [folder] if !Str.starts_with(folder, "-") -> Ok({ folder, is_strict: Bool.false, save: Nowhere })
        _ -> Err(Usage)

# The summary

Line : { name : Str, items : U64, spent : Money }

Summary : { categories : List Line, shops : List Str }

summarise : List Receipt -> Summary
summarise = |receipts|
    add = |lines, item|
        name = Receipt.category(item)
        line = { name, items: 1, spent: Receipt.cost(item) }
        Dict.update(lines, name, |known| Ok(combine(known ?? blank_line(name), line)))
    by_name = List.join_map(receipts, .items) |> List.walk(Dict.empty({}), add)
    {
        categories: List.sort_with(Dict.values(by_name), |left, right| alphabetical(left.name, right.name)),
        shops: List.map(receipts, .shop) |> Set.from_list |> Set.to_list,
    }

blank_line : Str -> Line
blank_line = |name| { name, items: 0, spent: Money.zero }

combine : Line, Line -> Line
combine = |line, more| { line & items: line.items + more.items, spent: Money.add(line.spent, more.spent) }

alphabetical : Str, Str -> [LT, EQ, GT]
alphabetical = |left, right|
    orders = List.map2(Str.to_utf8(left), Str.to_utf8(right), Num.compare)
    by_length = Num.compare(Str.count_utf8_bytes(left), Str.count_utf8_bytes(right))
    List.find_first(orders, |order| order != EQ) ?? by_length

table : Summary -> List Str
table = |{ categories }|
    gap = |text, width| Str.repeat(" ", Num.sub_saturated(width, Str.count_utf8_bytes(text)))
    row = |{ name, items, spent }|
        (count, amount) = (Num.to_str(items), Money.to_str(spent))
        "${name}${gap(name, 10)}${gap(count, 5)}${count}${gap(amount, 11)}${amount}"
    List.append(categories, List.walk(categories, blank_line("total"), combine)) |> List.map(row)

# The layers

# The receipts in a file: one, or none if it is blank.
load! : Str => Result (List Receipt) _
load! = |path|
    when Receipt.parse(File.read_bytes!(path)?) is
        Ok(receipt) -> Ok([receipt])
        Err(NoItems) -> Ok([])
        Err(fault) -> Err(Faulty(path, explain(fault)))

explain : [Malformed Position, Unexpected Position, Refund Str] -> Str
explain = |reason|
    at = |{ line, column }| "from line ${Num.to_str(line)}, column ${Num.to_str(column)}"
    when reason is
        Malformed(position) -> "it is not JSON, ${at(position)}"
        Unexpected(position) -> "it is no receipt, ${at(position)}"
        Refund(name) -> "`${name}` has a negative price"

gather! : Options => Result (List Receipt) _
gather! = |{ folder, is_strict }|
    add! = |receipts, path|
        when load!(path) is
            Ok(more) -> Ok(List.concat(receipts, more))
            Err(Faulty(_, reason)) if is_strict -> Err(Exit(1, "${path}: ${reason}"))
            Err(Faulty(_, reason)) ->
                Stdout.line!("skipped ${path}: ${reason}")?
                Ok(receipts)

            Err(fatal) -> Err(fatal)
    paths = Dir.list!(folder)? |> List.map(Path.display)
    List.keep_if(paths, |path| Str.ends_with(path, ".json"))
    |> List.sort_with(alphabetical)
    |> List.walk_try!([], add!)

run! : List Str => Result {} _
run! = |words|
    options = parse_options(words)?
    summary = summarise(gather!(options)?)
    List.for_each_try!(table(summary), Stdout.line!)?
    when options.save is
        Nowhere -> Ok({})
        To(path) ->
            File.write_utf8!(Json.encode(summary, Json.compact), path)?
            Stdout.line!(File.read_utf8!(path)?)

main! : List Arg => Result {} _
main! = |arguments|
    when run!(arguments |> List.drop_first(1) |> List.map(Arg.display)) is
        Ok({}) -> Ok({})
        Err(Usage) -> Err(Exit(2, "usage: receipts [--strict] [--save FILE] FOLDER"))
        Err(DirErr(error)) -> Err(Exit(1, "cannot list the folder: ${Inspect.to_str(error)}"))
        Err(FileReadErr(path, error)) | Err(FileWriteErr(path, error)) ->
            Err(Exit(1, "${Path.display(path)}: ${Inspect.to_str(error)}"))

        Err(unforeseen) -> Err(unforeseen)

expect parse_options(["--strict", "a"]) == Ok({ folder: "a", is_strict: Bool.true, save: Nowhere })
expect List.all([[], ["a", "b"], ["--save"], ["--save", "a"]], |words| parse_options(words) == Err(Usage))
expect table(summarise([])) == ["total         0       0.00"]
