//! Words a token that the grammar cannot use, by what it needs instead.

use whittle_base::Span;
use whittle_parse::{Expected, Found};

use super::{WHEN_EXAMPLE, characters, syntax};
use crate::Diagnostic;

/// The most characters of a token that a headline repeats.
const LONGEST_TOKEN: usize = 40;

pub(super) fn word(at: Span, expected: Expected, found: &Found) -> Diagnostic {
    let wanted = describe(expected);
    let (ending, label) = match found {
        Found::Token(text) => (format!("found {}", quote(text)), format!("expected {wanted}")),
        Found::String => ("found a string".into(), format!("expected {wanted}")),
        Found::EndOfLine => ("the line ends".into(), format!("expected {wanted} after this")),
        Found::EndOfFile => ("the file ends".into(), format!("expected {wanted} after this")),
        _ => ("found something else".into(), format!("expected {wanted}")),
    };
    let diagnostic = syntax(at, format!("expected {wanted}, but {ending}"), label);
    match advice(expected, found) {
        Some(note) => diagnostic.with_note(note),
        None => diagnostic,
    }
}

fn quote(token: &str) -> String {
    match token.char_indices().nth(LONGEST_TOKEN) {
        Some((end, _)) => format!("`{}...`", &token[..end]),
        None => format!("`{token}`"),
    }
}

fn describe(expected: Expected) -> String {
    use Expected::*;
    let fixed = match expected {
        Operand(operator) => return format!("a second operand for `{}`", operator.symbol()),
        Word(word) => return format!("`{word}`"),
        CommaOrClosing(bracket) => return format!("`,` or `{}`", characters(bracket).1),
        Closing(bracket) => return format!("`{}`", characters(bracket).1),
        Expression => "an expression",
        Pattern => "a pattern",
        Type => "a type",
        Name => "a name",
        FieldName => "a field's name",
        Tag => "a tag",
        TypeName => "a type's name",
        ModuleName => "a module's name",
        Ability => "an ability",
        AbilityList => "a list of abilities",
        ExposedName => "a name to expose",
        ExposedList => "a list of names",
        String => "a string",
        Equals => "`=`",
        Colon => "`:`",
        Then => "`then`",
        Is => "`is`",
        Branch => "a branch",
        BranchArrow | LambdaArrow | TypeArrow => "`->`",
        ClosingBar => "`,` or `|`",
        EndOfLine => "the end of the line",
        EndOfFile => "the end of the file",
        Member => "a member of the ability",
        MemberType => "`:` and the member's type",
        _ => "something else",
    };
    fixed.to_owned()
}

/// An example of the construct, or the likely cause.
fn advice(expected: Expected, found: &Found) -> Option<&'static str> {
    use Expected::*;
    let token = if let Found::Token(text) = found { &**text } else { "" };
    Some(match (expected, token) {
        (Expression, "else") => {
            "No `if` is waiting for this. Check that it lines up with its `if`. In a `when`, the \
             branch for everything else is `_ ->`."
        }
        (Expression | EndOfLine, "then" | "else") => {
            "No `if` is waiting for this. Check that it lines up with its `if`."
        }
        (Expression | EndOfLine, "is") => "`is` belongs to `when`. To compare values, use `==`.",
        (EndOfLine, "=") => {
            "Each definition starts a line of its own. To compare values, use `==`."
        }
        (EndOfLine, ",") => "Several values go in brackets: a tuple `(a, b)` or a list `[a, b]`.",
        (_, "&") => "The logical operator is `and`. For bits, use `Num.bitwise_and`.",
        (_, ".") => "A field's name comes right after its dot, as in `point.x`.",
        (Tag | CommaOrClosing(_) | EndOfLine, "|") => {
            "A union type lists its tags in brackets, with commas: `[Red, Green]`."
        }
        (Pattern, "|") => "A `|` goes between alternatives, not before the first.",
        (Expression, "") => "A body on a new line must be indented further than this line.",
        (Pattern, _) => "A pattern is a name, `_`, a literal, a tag, a tuple, a record or a list.",
        (Type, _) => {
            "Types look like `Str`, `List U8`, `{ x : F64 }`, `[On, Off]` and `a, b -> c`."
        }
        (Name | FieldName, _) => "Names of values and fields start with a small letter.",
        (Tag, _) => {
            "Square brackets in a type hold tags, which start with a capital: `[On, Off]`. The \
             type of a list is `List a`."
        }
        (TypeName | ModuleName, _) => "Names of types and modules start with a capital letter.",
        (Ability | AbilityList, _) => {
            "For example: `Id := U64 implements [Eq, Hash]`, or `where a implements Eq & Hash`."
        }
        (Member | MemberType, _) => {
            "Each member is indented, and has a type but no body: \
             `size : a -> U64 where a implements Sized`."
        }
        (Word("->"), _) => "A module with parameters starts `module { a, b } -> [exposed]`.",
        (Word("requires" | "exposes" | "packages" | "imports" | "provides"), _) => {
            "After its name, a platform's header has `requires {} {}`, `exposes []`, \
             `packages {}`, `imports []` and `provides []`, indented and in this order."
        }
        (ExposedName | ExposedList, _) => {
            "For example: `module [parse, Token]`, or `import Lexer exposing [parse, Token]`."
        }
        (Equals, _) => "A definition is `name = value`, and a function `name = |a, b| result`.",
        (Colon, _) => "A field is `name: value` in a record, and `name : Type` in its type.",
        (Then | Word("else"), _) => "The whole form is `if condition then value else other`.",
        (BranchArrow, "(") => {
            "Only a tag has payloads, and a tag starts with a capital: `Ok(value)`."
        }
        (Is | Branch | BranchArrow, _) => WHEN_EXAMPLE,
        (ClosingBar, _) => {
            "A function is `|a, b| result`. The logical operator is `or`, and the pipe is `|>`."
        }
        (LambdaArrow, _) => "A function is `\\a, b -> result`, or `|a, b| result`.",
        (TypeArrow, _) => {
            "Types with commas between are a function's parameters. A tuple is `(a, b)`."
        }
        (Word(":"), _) => {
            "A type is declared as `Name : Type`, or `Name := Type` to make it opaque."
        }
        (Word("in"), _) => "The whole form is `let name = value in result`.",
        (Word("with" | "|"), _) => "The whole form is `match value with | A -> one | B -> other`.",
        _ => return None,
    })
}
