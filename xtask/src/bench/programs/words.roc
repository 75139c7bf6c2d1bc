# Strings with a Dict: writes a text, splits it into words, and counts words and pairs of words.

syllables = ["ka", "lo", "mi", "ren", "tu", "sha", "vo", "ne", "pri", "dal"]

word : U64 -> Str
word = |n|
    syllable = List.get(syllables, n % 10) ?? ""
    if n < 10 then syllable else Str.concat(word(n // 10), syllable)

write : Str, U64, U64 -> Str
write = |text, seed, left|
    if left == 0 then
        text
    else
        rank = ((seed % 100) * ((seed // 100) % 100)) // 4
        separator = if left % 12 == 0 then "\n" else " "
        write(text |> Str.concat(word(rank)) |> Str.concat(separator), (seed * 48271) % 2147483647, left - 1)

count : Dict Str U64, Str -> Dict Str U64
count = |counts, key|
    Dict.update(counts, key, |known|
        when known is
            Ok(n) -> Ok(n + 1)
            Err(Missing) -> Ok(1)
    )

summarise : Dict Str U64 -> U64
summarise = |counts|
    Dict.walk(counts, 0, |sum, key, n| sum + Str.count_utf8_bytes("${key}=${Num.to_str(n)}") * n)

round : U64 -> U64
round = |seed|
    lines = Str.split_on(write("", seed, 50_000), "\n")
    words = lines |> List.join_map(|line| Str.split_on(line, " ")) |> List.drop_if(Str.is_empty)
    singles = List.walk(words, Dict.empty({}), count)
    (pairs, _) = List.walk(words, (Dict.empty({}), ""), |(counts, previous), next|
        (count(counts, "${previous} ${next}"), next)
    )
    summarise(singles) + summarise(pairs)

main = List.range({ start: At(1), end: At(12) }) |> List.map(round) |> List.sum
