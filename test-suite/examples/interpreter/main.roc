# : prints 13
# : prints 6765
# : prints 42
# : prints 0
# : prints a function of y
# : prints failed: the result is too large
# : prints failed: `z` has no value
# : prints cannot read: expected `in`, found `)`
# : prints cannot read: `?` means nothing
# : narrowed failure : [DivByZero, NotAFunction, NotAnInteger, Overflow, Unbound Str]
# @ stdin 1 + 2 * -(3 - 9)
# @ stdin let fib = fn n -> if n < 2 then n else fib(n - 1) + fib(n - 2) in fib(20)
# @ stdin let twice = fn f -> fn x -> f(f(x)) in twice(fn n -> n + 20)(2)
# @ stdin 0 and 1 / 0
# @ stdin (fn x -> fn y -> x)(1)
# @ stdin let factorial = fn n -> if n == 0 then 1 else n * factorial(n - 1) in factorial(21)
# @ stdin let x = 1 in z
# @ stdin let x = 1) x
# @ stdin 1 ? 2
# @ executable
# Interprets a small functional language, one expression to each line of standard input.
app [main!] { pf: platform "basic-cli" }

import pf.Stdin
import pf.Stdout
import Evaluator exposing [Failure]
import Lexer
import Parser

# The errors of the three stages gather in one union.
interpret = |text| Evaluator.run(Parser.parse(Lexer.tokens(text)?)?)

respond : Str -> Str
respond = |text|
    when interpret(text) is
        Ok(Integer(number)) -> Num.to_str(number)
        Ok(Closure({ parameter }, _)) -> "a function of ${parameter}"
        Err(StrayCharacter(character)) -> "cannot read: `${character}` means nothing"
        Err(TooLarge(digits)) -> "cannot read: ${digits} is too large"
        Err(Expected(what, token)) -> "cannot read: expected ${what}, found `${Lexer.show(token)}`"
        Err(EndsEarly(what)) -> "cannot read: expected ${what}, but the line ends"
        Err(failure) -> "failed: ${explain(failure)}"

explain : Failure -> Str
explain = |failure|
    when failure is
        DivByZero -> "the divisor is zero"
        NotAFunction -> "an integer is called"
        NotAnInteger -> "a function is used as an integer"
        Overflow -> "the result is too large"
        Unbound(name) -> "`${name}` has no value"

converse! = |{}|
    when Stdin.line!({}) is
        Ok(line) ->
            Stdout.line!(respond(line))?
            converse!({})

        Err(EndOfFile) -> Ok({})
        Err(broken) -> Err(broken)

main! = |_arguments| converse!({})

expect respond("10 - 3 - 2") == "5"
expect respond("1 / 0") == "failed: the divisor is zero"
expect respond("3(4)") == "failed: an integer is called"
expect respond("1 +") == "cannot read: expected an expression, but the line ends"
expect respond("let count = fn n -> if n == 0 then 7 else count(n - 1) in count(2000)") == "7"
