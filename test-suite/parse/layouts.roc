# Layouts as they come from formatters old and new, and from people with neither.

Grid : List (List U8)
Position : { x : I64, y : I64 }
Direction : [
    North,
    East,
    South,
    West,
]

State a : {
    position : Position,
    seen : Set Position,
    step : Position, Direction -> Position,
    extra : a,
}

Rational := { num : I64, den : I64 } implements [Eq, Hash, Inspect]

Tree a : [
    Nil,
    Node {
            value : a,
            left : Tree a,
            right : Tree a,
        },
]

run : Grid -> Result U64 [Stuck Position, Lost Position]
run = |grid|
    if List.len(grid) > 100 then Err(Stuck({ x: 0, y: -1 }))
    else if List.len(grid) > 50 then Err(Lost({ x: -1, y: 0 }))
    else Ok(0)

parse_grid : Str -> Result Grid [Empty]
parse_grid = |text|
    rows =
        text
        |> Str.trim
        |> Str.split_on("\n")
        |> List.map(Str.to_utf8)
    when rows is
        [] | [[]] -> Err(Empty)
        [_, ..] -> Ok(rows)

part1 = |grid|
    grid
    |> List.map_with_index(
        |row, y|
            row
            |> List.walk_with_index(
                0,
                |total, cell, x|
                    if
                        cell
                        == '#'
                        and (x + y)
                        % 2
                        == 0
                    then
                        total + 1
                    else
                        total,
            ),
    )
    |> List.sum

old_style : List Str, { sep ? Str, pad ?? U8 } -> Str
old_style = \items, { sep ? ", ", pad ?? 0 } ->
    List.walk items "" \acc, item ->
        if acc == "" then item else "$(acc)$(sep)$(item)$(Num.to_str pad)"

chained = \text ->
    Str.split_first text ":"
    |> Result.try \{ before, after } ->
        Str.to_u64 before
        |> Result.map_ok \n ->
            (n, after)
    |> Result.with_default (0, "")

step :
    {
        position : Position,
        facing : Direction,
    },
    U64
    ->
    Result
        Position
        [
            OutOfBounds,
            Blocked Position,
        ]
step = |{ position, facing }, distance|
    d = Num.to_i64 distance
    (dx, dy) =
        when facing is
            North -> (0, -d)
            South -> (0, d)
            East -> (d, 0)
            West -> (-d, 0)
    next = { position &
        x: position.x + dx,
        y: position.y + dy,
    }
    if next.x < 0 || next.y < 0 then
        Err OutOfBounds
    else if next == { x: 3, y: 3 } then
        Err (Blocked next)
    else
        Ok next

is_leap = |year|
    (year % 4 == 0)
    &&
    (
        year % 100 != 0
        || year % 400 == 0
    )

verse = |n|
    bottles = |k| if k == 1 then "bottle" else "bottles"
    """
    ${Num.to_str(n)} green ${bottles(n)} hanging on the wall,
    And if one "green" bottle should fall,
    """

score = |rolls|
    help = |remaining, frame, total|
        when remaining is
            _ if frame == 10 -> Ok(total)
            [10, a, b, ..] -> help(List.drop_first(remaining, 1), frame + 1, total + 10 + a + b)
            [a, b, c, ..] if a + b == 10 ->
                help(List.drop_first(remaining, 2), frame + 1, total + 10 + c)

            [a, b, .. as rest]
                if a + b < 10
                    and a >= 0
                -> help(rest, frame + 1, total + a + b)

            _ -> Err(Incomplete)
    help(rolls, 0u8, 0u64)

sorted = |people|
    people |> List.sort_with(|a, b|
        when Num.compare(a.age, b.age) is
            EQ -> Num.compare(a.id, b.id)
            other -> other
    ) |> List.map(.id)

counts = |words|
    List.walk words (Dict.empty {}) |dict, word|
        Dict.update dict word |found|
            when found is
                Ok n -> Ok (n + 1)
                Err Missing -> Ok 1

table = Dict.from_list [
    ("a", 1), # first
    ("b", -2),
]

pairs = |xs|
    List.join_map(xs, |a| List.map(xs, |b|
        (a, b)))

bounded = |n|
    clamp = |v|
        if v > 9 then
            9
        else if v < 0 then 0 else v
    result = (
        if n > 0 then
            clamp(n)
        else
            -n
    )
    result
        + 1

lookup = |key|
    Dict.get(table, key)
    ?? 0

validate = |text|
    n = Str.to_i64(text) ? |_|
        NotANumber(text)
    m =
        Str.to_i64(text)
        ? Invalid
    if n < 0 then return Err(Negative) else
    Ok(n + m)

pieces = |s| s |> Str.to_utf8 |> List.walk({ done: [], now: [] }, |state, c|
    if c == ' ' then
        { done: List.append(state.done, state.now), now: [] }
    else
        { state & now: state.now |> List.append c }
    )
    |> .done

expect
    result = score(List.repeat(1, 20))
    result == Ok(20)

expect
    expected =
        """
        2 green bottles hanging on the wall,
        And if one "green" bottle should fall,
        """
        |> Str.replace_each("·", " ")

    verse(2) == expected

expect is_leap(2000) == Bool.true
expect !(is_leap 1900)
expect
    result = step { position: { x: 0, y: 0 }, facing: North } 1
    result |> Result.is_err
expect chained "1:a" == (1, "a")
expect old_style ["a", "b"] {} == "a, b0"
expect sorted([{ age: 2, id: 1 }, { age: 1, id: 2 }]) == [2, 1]
expect counts(["a", "a"]) |> Dict.get("a") == Ok(2)
expect pairs([1]) == [(1, 1)]
expect bounded(20) == 10
expect lookup("z") == 0
expect validate("2") == Ok(4)
expect pieces("a b") == [['a']]
expect
    when validate("x") is
        Err(NotANumber(_)) -> Bool.true
        _ -> Bool.false
expect [
    1,
    2,
] == [1, 2]
expect
    (a, b) : (U8, Str)
    (a, b) = (1, "x")
    { c } : { c : U8 }
    { c } = { c: 2 }
    a + c == 3 && b == "x"
