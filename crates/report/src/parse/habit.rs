//! Words the syntax of other languages and of older Roc, with what Roc has in its place.

use whittle_base::Span;
use whittle_parse::Habit;

use super::{WHEN_EXAMPLE, syntax};
use crate::Diagnostic;

/// A headline, a label and a note, which may be empty.
type Wording = (&'static str, &'static str, &'static str);

#[expect(clippy::wildcard_enum_match_arm, reason = "the words are chosen above")]
pub(super) fn word(at: Span, habit: Habit) -> Diagnostic {
    let (message, label, note) = wording(habit);
    let diagnostic = syntax(at, message, label);
    match habit {
        Habit::Operator(operator) => {
            diagnostic.with_label(format!("write `{}`", operator.symbol()))
        }
        _ if note.is_empty() => diagnostic,
        _ => diagnostic.with_note(note),
    }
}

// A table, which rustfmt would spread over five lines a row.
#[rustfmt::skip]
fn wording(habit: Habit) -> Wording {
    use Habit::*;
    match habit {
        Comment => ("comments start with `#`", "write `#` instead",
            "A comment runs to the end of its line. There are no block comments."),
        Semicolon => ("Roc has no semicolons", "remove this",
            "Each statement has a line of its own, and items in brackets have commas between."),
        Backticks => ("strings go in double quotes", "write `\"` instead",
            "Any string can interpolate: `\"Hello, ${name}!\"`."),
        Operator(_) => ("Roc spells this operator differently", "", ""),
        Concatenation => ("Roc has no operator for joining", "not an operator",
            "Use `Str.concat(a, b)`, `\"${a}${b}\"` or `List.concat(a, b)`."),
        Composition => ("Roc does not have this operator", "not an operator",
            "Chain calls with a pipe: `x |> f |> g`. To shift bits, use `Num.shift_left_by`."),
        DoubleColon => ("Roc has no `::`", "not an operator",
            "An annotation is `name : Type`, a module's value is `List.map`, and a list's first \
             item is matched by `[first, .. as rest]`."),
        Assignment => ("values cannot be changed", "an assignment",
            "Give the new value a new name: `next = count + 1`, or `moved = { point & x: 1 }`."),
        EqualsInCondition => ("`=` defines a name, and does not compare",
            "write `==` to compare", ""),
        ColonEquals => ("`:=` declares an opaque type", "write `=` to define a value", ""),
        Ternary => ("Roc has no `? :` operator", "unexpected `:`",
            "Write `if condition then value else other`."),
        Range => ("Roc has no range operator", "not an operator",
            "Write `List.range({ start: At(1), end: At(9) })`."),
        Indexing => ("lists are not indexed with brackets", "an index",
            "Write `List.get(items, index)`, which gives a `Result`. To pass a list to a \
             function, write `f([item])`."),
        Spread => ("Roc has no spread syntax", "unexpected dots",
            "Join lists with `List.concat`, and copy a record with `{ record & field: value }`. \
             In patterns, a list's rest is `.. as rest`, and a record's needs no mention."),
        RestName => ("the rest of a list is named with `as`", "add `as` after the dots",
            "For example: `[first, .. as rest]`."),
        Unit => ("Roc has no `()`", "write `{}` instead",
            "The empty record stands for \"nothing\", as a value, a pattern and a type."),
        NoParameters => ("a function needs at least one parameter", "no parameters",
            "Take the empty record: `|{}| result`, of type `{} -> a`, is called as `f({})`."),
        Lambda => ("this is not how Roc writes a function", "not expected here",
            "Put the parameters between bars: `|a, b| a + b`."),
        ArrowAfterBars => ("a function's body comes right after its bars", "remove this arrow",
            "For example: `|a, b| a + b`."),
        FatArrow => ("the arrow of a branch is `->`, not `=>`", "write `->` instead", ""),
        BranchComma => ("branches have no commas between them", "remove this",
            "Each branch of a `when` starts a line of its own."),
        Braces => ("braces make records, not blocks", "not the start of a record",
            "Blocks are made by indentation, after `=`, `|x|`, `then`, `else`, `is` or `->`."),
        EqualsInRecord => ("a record's field has a colon before its value", "write `:` instead",
            "For example: `{ x: 1, y: 2 }`."),
        RecordUpdate => ("this is not how Roc updates a record", "expected a name and then `&`",
            "Write `{ point & x: 1 }`. The record must be a plain name, so define one if need be."),
        Let => ("a definition needs no keyword", "remove this",
            "Write `name = value`. The lines below it can use the name."),
        FunctionDefinition => ("this is not how Roc defines a function", "expected `name = |...|`",
            "A function is a value with a name: `add = |a, b| a + b`."),
        InlineAnnotation => ("an annotation has a line of its own", "unexpected `=`",
            "Write it above the definition:\n\n    count : U8\n    count = 1"),
        TypeDefinition => ("this is not how Roc declares a type", "expected `Name : ...`",
            "Write `Color : [Red, Green]` or `Point : { x : F64, y : F64 }`. If this is a value, \
             start its name with a small letter."),
        Match => ("Roc matches with `when`", "write `when ... is` instead", WHEN_EXAMPLE),
        ElseIf => ("Roc spells this `else if`", "write `else if` instead", ""),
        Loop => ("Roc has no loops", "not a keyword",
            "Use `List.map`, `List.walk`, `List.for_each!` or a recursive function."),
        Import => ("this is not how Roc imports", "not expected here",
            "Write `import Shapes`, or `import Shapes exposing [area, Circle]`."),
        AngleBrackets => ("a type's arguments follow it after spaces", "no angle brackets",
            "For example: `List Str`, or `Dict Str (List U8)`."),
        CurriedType => ("a function type has one arrow", "a second arrow",
            "Parameters have commas between: `a, b -> c`. A function that returns a function is \
             `a -> (b -> c)`."),
        Backpassing => ("backpassing with `<-` is no longer part of Roc", "write `=` instead",
            "Use `?` to pass an error on: `text = File.read_utf8!(path)?`."),
        OldInterpolation => ("`\\(...)` is no longer how Roc interpolates", "write `${` instead",
            "For example: `\"Hello, ${name}!\"`."),
        OldHeader => ("this header is from an older Roc", "no longer accepted",
            "Write `module [name]` or `app [main!] { pf: platform \"...\" }`, and an `import` line \
             for each module below it."),
        _ => ("this is not how Roc writes it", "not expected here", ""),
    }
}
