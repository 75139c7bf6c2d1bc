## Gives an expression its value. Zero is false, and any other integer is true.
module [Value, Failure, run]

import Passes
import Syntax exposing [Expr, Operator]

Value : [
    Integer I64,
    Closure { own_name : [Anonymous, Named Str], parameter : Str, body : Expr } (Dict Str Value),
]

Failure : [DivByZero, NotAFunction, NotAnInteger, Overflow, Unbound Str]

run : Expr -> Result Value Failure
run = |expr| evaluate(expr, Dict.empty({}))

evaluate : Expr, Dict Str Value -> Result Value Failure
evaluate = |expr, scope|
    when Passes.to_core(expr) is
        Number(number) -> Ok(Integer(number))
        Name(name) -> Dict.get(scope, name) |> Result.map_err(|KeyNotFound| Unbound(name))
        Function(parameter, body) -> Ok(Closure({ own_name: Anonymous, parameter, body }, scope))
        Recursive(name, parameter, body) ->
            Ok(Closure({ own_name: Named(name), parameter, body }, scope))

        Call(function, argument) -> apply(evaluate(function, scope)?, evaluate(argument, scope)?)
        If(condition, yes, no) ->
            evaluate(if integer(condition, scope)? != 0 then yes else no, scope)

        Binary(operator, left, right) ->
            Ok(Integer(calculate(operator, integer(left, scope)?, integer(right, scope)?)?))

integer : Expr, Dict Str Value -> Result I64 Failure
integer = |expr, scope|
    when evaluate(expr, scope)? is
        Integer(number) -> Ok(number)
        Closure(_, _) -> Err(NotAnInteger)

apply : Value, Value -> Result Value Failure
apply = |function, argument|
    when function is
        Integer(_) -> Err(NotAFunction)
        Closure({ own_name, parameter, body }, captured) ->
            scope =
                when own_name is
                    Anonymous -> captured
                    Named(name) -> Dict.insert(captured, name, function)
            evaluate(body, Dict.insert(scope, parameter, argument))

calculate : Operator, I64, I64 -> Result I64 [DivByZero, Overflow]
calculate = |operator, left, right|
    when operator is
        Add -> Num.add_checked(left, right)
        Subtract -> Num.sub_checked(left, right)
        Multiply -> Num.mul_checked(left, right)
        Divide if right == -1 -> Num.sub_checked(0, left)
        Divide -> Num.div_trunc_checked(left, right)
        Less -> Ok(Num.from_bool(left < right))
        Equal -> Ok(Num.from_bool(left == right))
