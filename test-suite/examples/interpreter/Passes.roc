## Each pass rewrites one form at the top of an expression, and hands the others on as they are.
## The catch-all is refined, so each result type has one tag fewer with no form listed again.
module [to_core]

import Syntax exposing [Expr, WithoutNegate, WithoutAnd, Core]

remove_negate : Expr -> WithoutNegate
remove_negate = |expr|
    when expr is
        Negate(operand) -> Binary(Subtract, Number(0), operand)
        other -> other

remove_and : WithoutNegate -> WithoutAnd
remove_and = |expr|
    when expr is
        And(left, right) -> If(left, right, Number(0))
        other -> other

remove_let : WithoutAnd -> Core
remove_let = |expr|
    when expr is
        Let(name, Function(parameter, result), body) ->
            Call(Function(name, body), Recursive(name, parameter, result))

        Let(name, value, body) -> Call(Function(name, body), value)
        other -> other

to_core : Expr -> Core
to_core = |expr| expr |> remove_negate |> remove_and |> remove_let

expect to_core(Negate(Name("x"))) == Binary(Subtract, Number(0), Name("x"))
expect to_core(Let("x", Number(1), Name("x"))) == Call(Function("x", Name("x")), Number(1))
