//! Each mistake gives one problem, of the right kind and in the right place.

use whittle_parse::tree::BinaryOperator;
use whittle_parse::{Bracket, Expected, Found, Habit, LiteralProblem, ProblemKind, Syntax};

use crate::problems;

#[track_caller]
fn assert_one(text: &str, kind: impl Into<ProblemKind>, place: &str) {
    assert_eq!(problems(text, Syntax::Roc), [(kind.into(), place)], "{text}");
}

#[test]
fn habits_of_other_languages_are_named() {
    use Habit::*;
    for (text, habit, place) in [
        ("// it's one\nx = 1\n// two", Comment, "//"),
        ("x =\n    // it's one\n    1", Comment, "//"),
        ("x = 1 /* (\n */ + 2", Comment, "/*"),
        ("x = 1;", Semicolon, ";"),
        ("x = `a (b`", Backticks, "`"),
        ("x = a !== b", Operator(BinaryOperator::NotEqual), "!=="),
        ("x = a ++ b", Concatenation, "++"),
        ("x = f <| b", Composition, "<|"),
        ("x :: U8\nx = 1", DoubleColon, "::"),
        ("f = |x|\n    x += 1\n    x", Assignment, "+="),
        ("f = |r|\n    r.x = 1\n    r", Assignment, "="),
        ("x = if a = 1 then 2 else 3", EqualsInCondition, "="),
        ("expect a = 1", EqualsInCondition, "="),
        ("x := 1", ColonEquals, ":="),
        ("x = a ? 1 : 2", Ternary, ":"),
        ("x = 1..5", Range, ".."),
        ("x = { ..r, a: 1 }", Spread, ".."),
        ("f = |[a, ..rest]| a", RestName, "..rest"),
        ("x = ()", Unit, "()"),
        ("f = || 1", NoParameters, "||"),
        ("f = (a, b) => a", Lambda, "=>"),
        ("f = lambda a: a", Lambda, "lambda"),
        ("f = |a| -> a", ArrowAfterBars, "->"),
        ("x = when a is\n    A => 1\n    B -> 2", FatArrow, "=>"),
        ("x = when a is\n    A -> 1,\n    B -> 2,\n    C -> 3,", BranchComma, ","),
        ("f = |x| {\n    y = x\n    y\n}", Braces, "{"),
        ("x =\n    if a {\n        1\n    } else {\n        2\n    }", Braces, "{"),
        ("x = { a = 1, b = 2 }", EqualsInRecord, "="),
        ("x = { r | a = 1 }", RecordUpdate, "r |"),
        ("x =\n    let y = 1 in\n    y", Let, "let"),
        ("def add(a, b):\n    return a + b", FunctionDefinition, "def"),
        ("add a b = a + b", FunctionDefinition, "add a b"),
        ("x : U8 = 1", InlineAnnotation, "="),
        ("type Color = Red | Green", TypeDefinition, "type"),
        ("x =\n    match a with\n    | A -> 1\n    | B -> 2", Match, "match"),
        ("x =\n    case a of\n        A -> 1\n        B -> 2", Match, "case"),
        (
            "x =\n    if a then\n        1\n    elif b then\n        2\n    else\n        3",
            ElseIf,
            "elif",
        ),
        ("f = |xs|\n    for x in xs:\n        x", Loop, "for"),
        ("from Shapes import area", Import, "from"),
        ("x : List<U8>\nx = []", AngleBrackets, "<"),
        ("f : a -> b -> c", CurriedType, "->"),
        ("f = |x|\n    y <- Task.await x\n    y", Backpassing, "<-"),
        (r#"x = "a\(b)""#, OldInterpolation, r"\("),
        ("interface A\n    exposes [a]\n    imports []", OldHeader, "interface"),
    ] {
        assert_one(text, habit, place);
    }
}

#[test]
fn a_malformed_literal_is_one_problem() {
    use LiteralProblem::*;
    for (text, problem, place) in [
        ("x = f(\"a, 1)\ny = 2", UnclosedString, "\"a, 1)"),
        ("x =\n  \"\"\"\n  a\n\ny =\n  \"\"\"\n  b\n  \"\"\"", UnclosedBlockString, "\"\"\""),
        ("x =\n  \"\"\"\n a\n\nb\n  \"\"\"", OutdentedLine, "a"),
        ("x = \"${a\"", UnclosedInterpolation, "${"),
        ("x = \"${f(\"$(a)\")}\"", NestedInterpolation, "$("),
        ("f = |\"${a}\"| 1", NeedsPlainString, "\"${a}\""),
        (r#"x = "\q\w""#, UnknownEscape('q'), r"\q"),
        (r#"x = "\u{41}""#, MalformedUnicodeEscape, r"\u"),
        (r"x = '\u(d800)'", InvalidCodePoint, r"\u(d800)"),
        ("x = 'a", UnclosedCharacter, "'"),
        ("x = 'ab'", NotOneCharacter, "'ab'"),
        ("x = 2nd", UnknownSuffix, "2nd"),
    ] {
        assert_one(text, problem, place);
    }
}

#[test]
fn faults_of_layout_and_form_are_placed() {
    use ProblemKind::*;
    for (text, kind, place) in [
        ("x = [\n    1\n    2,\n]", MissingComma, "2"),
        ("x = { a: 1 b: 2 }", MissingComma, "b"),
        ("x =\n  if a then\n    if\tb then 1\n  else\n    2", MissingElse, "if"),
        ("f = |x|\n    a = x\na + 1", MissingResult, "a = x"),
        ("f = |x|\nx + 1", NotIndented, "x"),
        ("x =\n    a = 1\n      b = 2\n    a + b", MisalignedLine, "b"),
        ("x =\n    a = 1\n  b = 2\n    a + b", MisalignedLine, "b"),
        ("x =\n    a = 1\n    |> f\n    a", DanglingOperator(BinaryOperator::Pipe), "|>"),
        ("x = 1\n    A -> 2", StrayBranch, "A"),
        ("f(1)", TopLevelExpression, "f(1)"),
        ("x = { if: 1 }", ReservedWord("if".into()), "if"),
        ("x = Color.Red", QualifiedTag("Color.Red".into()), "Color.Red"),
        ("f = |Bool.true| 1", QualifiedPattern("Bool.true".into()), "Bool.true"),
        ("f = |@Id(a, b)| 1", OpaquePayloads, "@Id(a, b)"),
        ("f = |{ at: (x, y) ?? (0, 0) }| x + y", PatternWithDefault, "(x, y)"),
        ("x = 1\nmodule [x]", LateHeader, "module"),
        ("x = f(1))", Unopened(Bracket::Round), ")"),
        ("x = “a (b”", CurlyQuote('“'), "“"),
        ("x = \"a”", CurlyQuote('”'), "”"),
        ("x =\n\u{a0} 1\u{a0}+ 2", UnusualSpace('\u{a0}'), "\u{a0}"),
        ("x = 1 \u{1b} 2", StrayCharacter('\u{1b}'), "\u{1b}"),
    ] {
        assert_one(text, kind, place);
    }
}

#[test]
fn something_missing_is_placed_at_the_end_of_its_line() {
    for (text, expected, place) in [
        ("x =\ny = 2", Expected::Expression, "="),
        ("x = 1 +\ny = 2", Expected::Operand(BinaryOperator::Add), "+"),
        ("x =\n  if a\n    1\n  else\n    2", Expected::Then, "a"),
        ("x = when a\n    A -> 1", Expected::Is, "a"),
        ("x = when a is\ny = 1", Expected::Branch, "is"),
        ("x :\nx = 1", Expected::Type, ":"),
    ] {
        assert_one(text, ProblemKind::Unexpected { expected, found: Found::EndOfLine }, place);
    }
}

#[test]
fn headers_and_abilities_name_what_they_lack() {
    let end = |expected| ProblemKind::Unexpected { expected, found: Found::EndOfFile };
    let found = |expected, token: &str| ProblemKind::Unexpected {
        expected,
        found: Found::Token(token.into()),
    };
    for (text, kind, place) in [
        ("Shape implements", end(Expected::Member), "implements"),
        ("Shape implements\n    area = 1", found(Expected::MemberType, "="), "="),
        ("module { log } [a]", found(Expected::Word("->"), "["), "["),
        ("package [A]", end(Expected::Word("{")), "]"),
        ("package [a] {}", found(Expected::ModuleName, "a"), "a"),
        ("platform \"p\"\n    exposes []", found(Expected::Word("requires"), "exposes"), "exposes"),
        ("import Log options", found(Expected::EndOfLine, "options"), "options"),
        ("import Log { a: 1 + } as L", found(Expected::Operand(BinaryOperator::Add), "}"), "}"),
        ("Color = [Red]", ProblemKind::Habit(Habit::TypeDefinition), "Color ="),
    ] {
        assert_one(text, kind, place);
    }
}
