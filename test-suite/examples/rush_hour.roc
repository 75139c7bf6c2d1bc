# : prints first steps: solved in 3: B up 1, C up 1, X right 4
# : prints walled in: no way out of 3 positions
# : prints crooked: the cells of A are not in one line
# : prints nobody home: there is no car X
# : narrowed invalid : [Crooked U8, NoTarget, WrongSize U64]
# @ executable
# Solves sliding-car puzzles by breadth-first search. Each car moves along its own length, and the
# car X must reach the right edge of the board.
app [main!] { pf: platform "basic-cli" }

import pf.Stdout

side = 6u64

# `lane` is the row or the column that a car never leaves.
Car : { letter : U8, heading : [Across, Down], lane : U64, length : U64 }

# How far along its lane each car is.
Position : List U64

Puzzle : { cars : List Car, start : Position, target : U64 }

Move : { car : Car, from : U64, to : U64 }

# Reading a board

read : List Str -> Result Puzzle [Crooked U8, NoTarget, WrongSize U64]
read = |rows|
    cells = List.join_map(rows, Str.to_utf8)
    check_size(List.len(cells))?
    placed =
        cells
        |> List.walk_with_index(Dict.empty({}), note_cell)
        |> Dict.to_list
        |> List.map_try(|(letter, indices)| place(letter, indices))?
    cars = List.map(placed, .0)
    target = List.find_first_index(cars, |car| car.letter == 'X') ? |NotFound| NoTarget
    Ok({ cars, start: List.map(placed, .1), target })

check_size : U64 -> Result {} [WrongSize U64]
check_size = |count| if count == side * side then Ok({}) else Err(WrongSize(count))

note_cell : Dict U8 (List U64), U8, U64 -> Dict U8 (List U64)
note_cell = |seen, letter, index|
    if letter == '.' then
        seen
    else
        Dict.update(seen, letter, |indices| Ok(List.append(indices ?? [], index)))

place : U8, List U64 -> Result (Car, U64) [Crooked U8]
place = |letter, indices|
    corner = List.first(indices) ?? 0
    length = List.len(indices)
    across = ({ letter, heading: Across, lane: corner // side, length }, corner % side)
    down = ({ letter, heading: Down, lane: corner % side, length }, corner // side)
    List.find_first([across, down], |(car, offset)| cells_of(car, offset) == indices)
    |> Result.map_err(|NotFound| Crooked(letter))

# The board as bits

cell_at : Car, U64 -> U64
cell_at = |car, offset|
    when car.heading is
        Across -> car.lane * side + offset
        Down -> offset * side + car.lane

cells_of : Car, U64 -> List U64
cells_of = |car, offset|
    List.range({ start: At(offset), end: Before(Num.min(offset + car.length, side)) })
    |> List.map(|along| cell_at(car, along))

bit : U64 -> U64
bit = |cell| Num.shift_left_by(1, Num.to_u8(cell))

occupied : List Car, Position -> U64
occupied = |cars, position|
    List.map2(cars, position, cells_of)
    |> List.join
    |> List.walk(0, |bits, cell| Num.bitwise_or(bits, bit(cell)))

# Every other offset that a car can slide to.
reachable : Car, U64, U64 -> List U64
reachable = |car, offset, taken|
    is_free = |along| Num.bitwise_and(taken, bit(cell_at(car, along))) == 0
    back = |found, at|
        if at > 0 and is_free(at - 1) then back(List.append(found, at - 1), at - 1) else found
    forth = |found, at|
        if at + car.length < side and is_free(at + car.length) then
            forth(List.append(found, at + 1), at + 1)
        else
            found
    [] |> back(offset) |> forth(offset)

successors : List Car, Position -> List (Position, Move)
successors = |cars, position|
    taken = occupied(cars, position)
    slides = |(car, from), index|
        reachable(car, from, taken)
        |> List.map(|to| (List.set(position, index, to), { car, from, to }))
    List.map2(cars, position, |car, from| (car, from)) |> List.map_with_index(slides) |> List.join

# Searching

Trail : Dict Position [Start, Reached Position Move]

is_solved : Puzzle, Position -> Bool
is_solved = |{ cars, target }, position|
    when (List.get(cars, target), List.get(position, target)) is
        (Ok(car), Ok(offset)) -> offset + car.length == side
        _ -> Bool.false

search : Puzzle, List Position, Trail -> Result (List Move) [NoWayOut U64]
search = |puzzle, queue, trail|
    when queue is
        [] -> Err(NoWayOut(Dict.len(trail)))
        [position, ..] if is_solved(puzzle, position) -> Ok(retrace(trail, position, []))
        [position, .. as waiting] ->
            visit = |(pending, known), (next, move)|
                if Dict.contains(known, next) then
                    (pending, known)
                else
                    (List.append(pending, next), Dict.insert(known, next, Reached(position, move)))
            (longer, wider) = List.walk(successors(puzzle.cars, position), (waiting, trail), visit)
            search(puzzle, longer, wider)

retrace : Trail, Position, List Move -> List Move
retrace = |trail, position, moves|
    when Dict.get(trail, position) is
        Ok(Reached(earlier, move)) -> retrace(trail, earlier, List.append(moves, move))
        Ok(Start) | Err(KeyNotFound) -> List.reverse(moves)

solve = |rows|
    puzzle = read(rows)?
    search(puzzle, [puzzle.start], Dict.single(puzzle.start, Start))

# Reporting

name : U8 -> Str
name = |letter| Str.from_utf8_lossy([letter])

show_move : Move -> Str
show_move = |{ car, from, to }|
    direction =
        when (car.heading, Num.compare(to, from)) is
            (Across, LT) -> "left"
            (Across, _) -> "right"
            (Down, LT) -> "up"
            (Down, _) -> "down"
    "${name(car.letter)} ${direction} ${Num.to_str(Num.abs_diff(from, to))}"

explain : [Crooked U8, NoTarget, WrongSize U64] -> Str
explain = |mistake|
    when mistake is
        Crooked(letter) -> "the cells of ${name(letter)} are not in one line"
        NoTarget -> "there is no car X"
        WrongSize(count) -> "the board has ${Num.to_str(count)} cells"

verdict : List Str -> Str
verdict = |rows|
    when solve(rows) is
        Ok(moves) ->
            listed = moves |> List.map(show_move) |> Str.join_with(", ")
            "solved in ${Num.to_str(List.len(moves))}: ${listed}"

        Err(NoWayOut(count)) -> "no way out of ${Num.to_str(count)} positions"
        Err(invalid) -> explain(invalid)

boards = [
    ("first steps", ["......", "..B.C.", "XXB.C.", "......", "....DD", "......"]),
    ("walled in", ["......", "......", "XXAAA.", "......", "......", "......"]),
    ("crooked", ["AA....", "A.....", "XX....", "......", "......", "......"]),
    ("nobody home", ["AA....", "......", "......", "......", "......", "......"]),
]

main! = |_arguments|
    List.for_each_try!(boards, |(title, rows)| Stdout.line!("${title}: ${verdict(rows)}"))

expect verdict(["XX"]) == "the board has 2 cells"
expect verdict(["......", "......", "XX....", "......", "......", "......"]) == "solved in 1: X right 4"
expect
    crowded = ["AA...O", "P..Q.O", "PXXQ.O", "P..Q..", "B...CC", "B.RRR."]
    Result.map_ok(solve(crowded), List.len) == Ok(8)
