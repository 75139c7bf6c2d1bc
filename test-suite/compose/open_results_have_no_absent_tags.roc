# Nothing here says that these tags cannot come.
#: warning unused this `*` is not needed
import Loader

passes : [A]r -> [B]r
passes = |tag| when tag is
    A -> B
    other -> other

hole : U8 -> Result U8 _
hole = |_| Err(Bad)

open_hole : U8 -> [Bad]_
open_hole = |_| Bad

star : Str -> [Known]*
star = |_| Known

unannotated = |name| Loader.load(name)

row = when passes(C) is
    C -> 1
    _ -> 0

variable = when List.first([Up, Down]) is
    Ok(Up) -> 1
    _ -> 0

piped = when Err(Worse) |> Result.map_ok(Num.to_str) is
    Err(Worse) -> 1
    _ -> 0

inferred = when (hole(0), open_hole(0), unannotated(""), Loader.inferred(""), star("")) is
    (Err(Worse), Worse, Err(Worse), Err(Worse), Worse) -> 0
    _ -> 1

expect [row, variable, piped, inferred] == [1, 1, 1, 1]
