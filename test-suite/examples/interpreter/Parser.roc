## Builds a syntax tree from tokens, by precedence climbing.
module [parse]

import Lexer exposing [Token]
import Syntax exposing [Expr]

Problem : [Expected Str Token, EndsEarly Str]

Parsed : Result (Expr, List Token) Problem

parse : List Token -> Result Expr Problem
parse = |tokens|
    when expression(tokens, 0)? is
        (expr, []) -> Ok(expr)
        (_, rest) -> Err(wanted("the end", rest))

wanted : Str, List Token -> Problem
wanted = |what, tokens|
    when tokens is
        [] -> EndsEarly(what)
        [token, ..] -> Expected(what, token)

# An expression, and then a symbol.
closed_by : List Token, Str -> Parsed
closed_by = |tokens, closer|
    when expression(tokens, 0)? is
        (expr, [Symbol(symbol), .. as rest]) if symbol == closer -> Ok((expr, rest))
        (_, rest) -> Err(wanted("`${closer}`", rest))

# An expression whose operators bind more tightly than `floor`.
expression : List Token, U8 -> Parsed
expression = |tokens, floor|
    (left, rest) = operand(tokens)?
    extend(left, rest, floor)

extend : Expr, List Token, U8 -> Parsed
extend = |left, tokens, floor|
    when tokens is
        [Symbol("("), .. as inside] ->
            (argument, rest) = closed_by(inside, ")")?
            extend(Call(left, argument), rest, floor)

        [Symbol(symbol), .. as after] ->
            when infix(symbol) is
                Ok((level, combine)) if level > floor ->
                    (right, rest) = expression(after, level)?
                    extend(combine(left, right), rest, floor)

                _ -> Ok((left, tokens))

        _ -> Ok((left, tokens))

infix : Str -> Result (U8, (Expr, Expr -> Expr)) [NotAnOperator]
infix = |symbol|
    binary = |level, operator| Ok((level, |left, right| Binary(operator, left, right)))
    when symbol is
        "and" -> Ok((1, And))
        "<" -> binary(2, Less)
        "==" -> binary(2, Equal)
        "+" -> binary(3, Add)
        "-" -> binary(3, Subtract)
        "*" -> binary(4, Multiply)
        "/" -> binary(4, Divide)
        _ -> Err(NotAnOperator)

operand : List Token -> Parsed
operand = |tokens|
    when tokens is
        [Integer(integer), .. as rest] -> Ok((Number(integer), rest))
        [Word(name), .. as rest] -> Ok((Name(name), rest))
        [Symbol("("), .. as inside] -> closed_by(inside, ")")
        [Symbol("-"), .. as after] ->
            (negated, rest) = expression(after, 4)?
            Ok((Negate(negated), rest))

        [Symbol("fn"), Word(parameter), Symbol("->"), .. as after] ->
            (body, rest) = expression(after, 0)?
            Ok((Function(parameter, body), rest))

        [Symbol("let"), Word(name), Symbol("="), .. as after] ->
            (value, after_value) = closed_by(after, "in")?
            (body, rest) = expression(after_value, 0)?
            Ok((Let(name, value, body), rest))

        [Symbol("if"), .. as after] ->
            (condition, after_condition) = closed_by(after, "then")?
            (yes, after_yes) = closed_by(after_condition, "else")?
            (no, rest) = expression(after_yes, 0)?
            Ok((If(condition, yes, no), rest))

        _ -> Err(wanted("an expression", tokens))
