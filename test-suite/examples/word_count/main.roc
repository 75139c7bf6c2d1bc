# : prints lines words bytes
# : prints     2    17    80 harbour.txt
# : prints     2     8    42 standard input
# : prints     4    25   122 total
# : prints     6 the
# : prints     3 boats
# : prints     3 tide
# : prints wrote report.txt, with 7 lines
# : narrowed unusual : [AlreadyExists, BrokenPipe, Interrupted, OutOfMemory, Unsupported]
# @ arguments --top 3 --save report.txt harbour.txt missing.txt -
# @ files harbour.txt
# @ stdin Gulls watch the tide.
# @ stdin The boats don't go.
# @ executable
# Counts the lines, words and bytes of files and of standard input, and lists the commonest words.
#
#     whittle run main.roc -- [--top COUNT] [--save FILE] [FILE | -]...
app [main!] { pf: platform "basic-cli" }

import pf.Arg exposing [Arg]
import pf.File exposing [IOErr]
import pf.Path
import pf.Stderr
import pf.Stdin
import pf.Stdout

# Options

Source : [StandardInput, FileNamed Str]

Options : { top : U64, save : [Nowhere, To Str], sources : List Source }

Misuse : [BadCount Str, NeedsValue Str, UnknownOption Str]

parse_options : List Str, Options -> Result Options Misuse
parse_options = |words, options|
    reading = |source| { options & sources: List.append(options.sources, source) }
    when words is
        [] if List.is_empty(options.sources) -> Ok(reading(StandardInput))
        [] -> Ok(options)
        ["--top", count, .. as rest] ->
            top = Str.to_u64(count) ? |InvalidNumStr| BadCount(count)
            parse_options(rest, { options & top })

        ["--save", path, .. as rest] -> parse_options(rest, { options & save: To(path) })
        ["--top" as option] | ["--save" as option] -> Err(NeedsValue(option))
        ["-", .. as rest] -> parse_options(rest, reading(StandardInput))
        [option, ..] if Str.starts_with(option, "-") -> Err(UnknownOption(option))
        [path, .. as rest] -> parse_options(rest, reading(FileNamed(path)))

defaults : Options
defaults = { top: 10, save: Nowhere, sources: [] }

explain_misuse : Misuse -> Str
explain_misuse = |misuse|
    when misuse is
        BadCount(text) -> "`${text}` is not a count"
        NeedsValue(option) -> "${option} needs a value"
        UnknownOption(option) -> "there is no option ${option}"

# Counting

Tally : { title : Str, lines : U64, bytes : U64, words : List Str }

tally : Str, Str -> Tally
tally = |title, text|
    bytes = Str.to_utf8(text)
    lines = List.count_if(bytes, |byte| byte == '\n')
    { title, lines, bytes: List.len(bytes), words: words_in(text) }

words_in : Str -> List Str
words_in = |text|
    is_letter = |byte| ('a' <= byte and byte <= 'z') or byte == '\'' or byte > 127
    Str.with_ascii_lowercased(text)
    |> Str.to_utf8
    |> List.map(|byte| if is_letter(byte) then byte else ' ')
    |> List.split_on(' ')
    |> List.drop_if(List.is_empty)
    |> List.map(Str.from_utf8_lossy)

total_of : List Tally -> Tally
total_of = |tallies| {
    title: "total",
    lines: tallies |> List.map(.lines) |> List.sum,
    bytes: tallies |> List.map(.bytes) |> List.sum,
    words: List.join_map(tallies, .words),
}

commonest : List Str, U64 -> List (Str, U64)
commonest = |words, top|
    count_one = |counts, word| Dict.update(counts, word, |count| Ok((count ?? 0) + 1))
    by_rank = |(left, left_count), (right, right_count)|
        when Num.compare(right_count, left_count) is
            EQ -> alphabetical(Str.to_utf8(left), Str.to_utf8(right))
            unequal -> unequal
    List.walk(words, Dict.empty({}), count_one)
    |> Dict.to_list
    |> List.sort_with(by_rank)
    |> List.take_first(top)

alphabetical : List U8, List U8 -> [LT, EQ, GT]
alphabetical = |left, right|
    when (left, right) is
        ([a, .. as left_rest], [b, .. as right_rest]) ->
            if a == b then alphabetical(left_rest, right_rest) else Num.compare(a, b)

        _ -> Num.compare(List.len(left), List.len(right))

# The report

column : U64 -> Str
column = |number|
    digits = Num.to_str(number)
    Str.concat(Str.repeat(" ", Num.sub_saturated(5, Str.count_utf8_bytes(digits))), digits)

row : Tally -> Str
row = |{ title, lines, bytes, words }|
    "${column(lines)} ${column(List.len(words))} ${column(bytes)} ${title}"

report : List Tally, U64 -> List Str
report = |tallies, top|
    total = total_of(tallies)
    rows = if List.len(tallies) > 1 then List.append(tallies, total) else tallies
    ranking = List.map(commonest(total.words, top), |(word, count)| "${column(count)} ${word}")
    List.join([["lines words bytes"], List.map(rows, row), ranking])

# Effects

read! = |source|
    when source is
        FileNamed(path) -> Ok(tally(path, File.read_utf8!(path)?))
        StandardInput -> Ok(tally("standard input", Str.from_utf8_lossy(Stdin.read_to_end!({})?)))

explain_failure : IOErr -> Str
explain_failure = |error|
    when error is
        NotFound -> "there is no such file"
        PermissionDenied -> "permission is denied"
        Other(description) -> description
        unusual -> Inspect.to_str(unusual)

# A file that cannot be read gets a warning. Only the other errors are passed on.
add_source! = |tallies, source|
    skip! = |path, reason|
        Stderr.line!("skipping ${Path.display(path)}: ${reason}")?
        Ok(tallies)
    when read!(source) is
        Ok(counted) -> Ok(List.append(tallies, counted))
        Err(FileReadErr(path, error)) -> skip!(path, explain_failure(error))
        Err(FileReadUtf8Err(path, _)) -> skip!(path, "it is not text")
        Err(fatal) -> Err(fatal)

save! = |lines, path|
    File.write_utf8!(Str.concat(Str.join_with(lines, "\n"), "\n"), path)?
    saved = tally(path, File.read_utf8!(path)?)
    Stdout.line!("wrote ${path}, with ${Num.to_str(saved.lines)} lines")

main! : List Arg => Result {} _
main! = |arguments|
    words = arguments |> List.drop_first(1) |> List.map(Arg.display)
    options = parse_options(words, defaults) ? |misuse| Exit(2, explain_misuse(misuse))
    lines = report(List.walk_try!(options.sources, [], add_source!)?, options.top)
    List.for_each_try!(lines, Stdout.line!)?
    when options.save is
        Nowhere -> Ok({})
        To(path) -> save!(lines, path)

expect words_in("It's here: HERE!") == ["it's", "here", "here"]
expect commonest(["b", "a", "c", "c"], 2) == [("c", 2), ("a", 1)]
expect parse_options([], defaults) == Ok({ defaults & sources: [StandardInput] })
expect parse_options(["--top"], defaults) == Err(NeedsValue("--top"))
expect parse_options(["--top", "ten"], defaults) == Err(BadCount("ten"))
expect parse_options(["-x"], defaults) == Err(UnknownOption("-x"))
