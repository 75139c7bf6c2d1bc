#@ snapshot parse
#: prints [6, 7, -1]

minus = |a, b| a - b
bump = \n -> n + 1

main = [
    minus bump(9) 2 * 3 // 4,
    4 |> minus 1 |> bump |> Num.add(3),
    Err(Nothing) ?? -2 + 1,
]

expect 2 ^ 3 ^ 2 == 512 or !(1 < 2) and Bool.false
expect { at: (1, { y: 2 }) }.at.1.y == 2
