# Backtracking over a linked list: counts the ways to place queens on a board.

Placed : [None, Queen I64 Placed]

is_safe : Placed, I64, I64 -> Bool
is_safe = |placed, column, distance|
    when placed is
        None -> Bool.true
        Queen(other, rest) ->
            other != column
            and other + distance != column
            and other - distance != column
            and is_safe(rest, column, distance + 1)

solutions : List I64, Placed, U64 -> I64
solutions = |columns, placed, rows|
    if rows == 0 then
        1
    else
        List.walk(columns, 0, |found, column|
            if is_safe(placed, column, 1) then found + solutions(columns, Queen(column, placed), rows - 1) else found
        )

main = solutions(List.range({ start: At(1), end: At(12) }), None, 12)
