//! Words the problems of decoding and parsing.

mod habit;
mod text;
mod unexpected;

use whittle_base::Span;
use whittle_parse::tree::BinaryOperator;
use whittle_parse::{Bracket, Feature, MAX_DEPTH, Problem, ProblemKind};

use crate::{Code, Diagnostic};

const WHEN_EXAMPLE: &str = "\
A `when` looks like this:

    when result is
        Ok(value) -> value
        Err(_) -> 0";

/// The diagnostic for a problem of [`whittle_parse::decode`] or [`whittle_parse::parse`].
pub fn word_parse(problem: &Problem) -> Diagnostic {
    use ProblemKind::*;
    let at = problem.span;
    match &problem.kind {
        InvalidUtf8(byte) => text::invalid_utf8(at, *byte),
        InvalidUtf16 => text::invalid_utf16(at),
        UnusualSpace(character) => text::unusual_space(at, *character),
        CurlyQuote(quote) => text::curly_quote(at, *quote),
        StrayCharacter(character) => text::stray_character(at, *character),
        MixedIndentation { tabs_first, first } => text::mixed_indentation(at, *tabs_first, *first),
        Literal(problem) => text::literal(at, *problem),
        Unexpected { expected, found } => unexpected::word(at, *expected, found),
        Habit(habit) => habit::word(at, *habit),
        Unclosed { bracket, end } => unclosed(at, *bracket, *end),
        Mismatched { bracket, opening } => mismatched(at, *bracket, *opening),
        Unopened(bracket) => unopened(at, *bracket),
        MissingComma => syntax(at, "a comma is missing", "expected a comma before this"),
        MissingElse => missing_else(at),
        MissingResult => missing_result(at),
        NotIndented => not_indented(at),
        MisalignedLine => misaligned_line(at),
        DanglingOperator(operator) => dangling_operator(at, *operator),
        MisalignedBranch { first } => misaligned_branch(at, *first),
        StrayBranch => stray_branch(at),
        TopLevelExpression => top_level_expression(at),
        ChainedComparison { first } => chained_comparison(at, *first),
        ReservedWord(word) => reserved_word(at, word),
        SecondRest { first } => second_rest(at, *first),
        QualifiedPattern(name) => qualified_pattern(at, name),
        QualifiedTag(name) => qualified_tag(at, name),
        OpaquePayloads => opaque_payloads(at),
        PatternWithDefault => pattern_with_default(at),
        LateHeader => late_header(at),
        Unsupported(feature) => unsupported(at, *feature),
        TooDeep => too_deep(at),
        TooLong => Diagnostic::new(Code::Limit, at, "this file is longer than the limit of 2 GiB"),
        _ => syntax(at, "this cannot be parsed", "not valid here"),
    }
}

fn syntax(at: Span, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, at, message).with_label(label)
}

/// The opening and the closing character.
fn characters(bracket: Bracket) -> (char, char) {
    match bracket {
        Bracket::Round => ('(', ')'),
        Bracket::Square => ('[', ']'),
        Bracket::Curly => ('{', '}'),
    }
}

fn unclosed(at: Span, bracket: Bracket, end: Span) -> Diagnostic {
    let (opening, closing) = characters(bracket);
    let diagnostic = syntax(at, format!("this `{opening}` is never closed"), "opened here");
    match end == at {
        true => diagnostic.with_label(format!("expected a `{closing}` to match this")),
        false => diagnostic.with_secondary(end, format!("expected `{closing}` after this")),
    }
}

fn mismatched(at: Span, bracket: Bracket, opened_at: Span) -> Diagnostic {
    let (opening, closing) = characters(bracket);
    syntax(at, "these brackets do not match", format!("expected `{closing}`"))
        .with_secondary(opened_at, format!("to close this `{opening}`"))
}

fn unopened(at: Span, bracket: Bracket) -> Diagnostic {
    let (opening, closing) = characters(bracket);
    syntax(at, format!("this `{closing}` closes nothing"), format!("no `{opening}` is open here"))
        .with_note(format!("Remove it, or add the `{opening}` that it belongs to."))
}

fn missing_else(at: Span) -> Diagnostic {
    syntax(at, "this `if` has no `else`", "needs an `else` branch")
        .with_note("An `if` gives a value either way: `if n < 0 then -1 else 1`.")
        .with_note("Where there is nothing to do otherwise, write `else {}`.")
}

fn missing_result(at: Span) -> Diagnostic {
    let note = "\
A block is definitions and then the expression that is its value, all indented alike:

    half = |n|
        part = n // 2
        part";
    syntax(at, "this block ends without a result", "expected an expression after this")
        .with_note(note)
}

fn not_indented(at: Span) -> Diagnostic {
    syntax(at, "this line is not indented enough", "indent this")
        .with_note("A body on a line of its own stands further right than the line before it.")
}

fn misaligned_line(at: Span) -> Diagnostic {
    syntax(at, "this line does not line up with its block", "unexpected indentation").with_note(
        "The lines of a block start in one column. A deeper line continues the one above.",
    )
}

fn dangling_operator(at: Span, operator: BinaryOperator) -> Diagnostic {
    let symbol = operator.symbol();
    syntax(at, format!("this `{symbol}` has nothing on its left"), "starts a new line here")
        .with_note("To continue the expression above, indent this line further.")
}

fn misaligned_branch(at: Span, first: Span) -> Diagnostic {
    syntax(at, "this branch does not line up with the first", "starts in another column")
        .with_secondary(first, "the first branch starts here")
        .with_note("All the branches of a `when` start in the same column.")
}

fn stray_branch(at: Span) -> Diagnostic {
    syntax(at, "this branch belongs to no `when`", "a pattern and `->` start a branch")
        .with_note("Branches follow `when value is`, and are indented at least as far as it is.")
}

fn top_level_expression(at: Span) -> Diagnostic {
    syntax(at, "this expression is not part of any definition", "expected a definition")
        .with_note("If it belongs to the definition above, indent it.")
        .with_note("Otherwise give it a name, as in `main = ...`, or test it with `expect`.")
}

fn chained_comparison(at: Span, first: Span) -> Diagnostic {
    syntax(at, "comparisons cannot be chained", "a second comparison")
        .with_secondary(first, "the first")
        .with_note("Join two comparisons with `and`, as in `1 < n and n < 9`, or add parentheses.")
}

fn reserved_word(at: Span, word: &str) -> Diagnostic {
    syntax(at, format!("`{word}` is a keyword, so it cannot be a name"), "reserved")
        .with_note(format!("Choose another name, such as `{word}_value`."))
}

fn second_rest(at: Span, first: Span) -> Diagnostic {
    syntax(at, "a list pattern can have only one `..`", "a second `..`")
        .with_secondary(first, "the first")
        .with_note("With two, there would be no telling which items each one takes.")
}

fn qualified_pattern(at: Span, name: &str) -> Diagnostic {
    let advice = match name {
        "Bool.true" | "Bool.false" => "Test a `Bool` with `if ... then ... else ...`.".to_owned(),
        _ => format!("Compare with it in a guard: `value if value == {name} -> ...`."),
    };
    syntax(at, format!("`{name}` cannot be a pattern"), "a value, not a tag or a literal")
        .with_note(advice)
}

fn qualified_tag(at: Span, name: &str) -> Diagnostic {
    let tag = name.rsplit('.').next().unwrap_or(name);
    syntax(
        at,
        format!("`{name}` is neither a tag nor a value"),
        format!("write the tag as `{tag}`"),
    )
    .with_note("Tags belong to no module or type. A module's values start with a small letter.")
}

fn opaque_payloads(at: Span) -> Diagnostic {
    syntax(at, "an opaque type wraps exactly one value", "expected one pattern after the name")
        .with_note("Write `@Name(value)`, or `@Name((a, b))` if the value is a tuple.")
}

fn pattern_with_default(at: Span) -> Diagnostic {
    syntax(at, "a field with a default cannot be matched further", "expected a name")
        .with_note("Bind the field, as in `{ size ?? (1, 1) }`, and take it apart in the body.")
}

fn late_header(at: Span) -> Diagnostic {
    syntax(at, "a header must come first in its file", "not at the start")
        .with_note("A file has at most one header, and only comments may stand before it.")
}

fn unsupported(at: Span, feature: Feature) -> Diagnostic {
    let (name, advice) = match feature {
        Feature::AbilityDeclaration => (
            "user-defined abilities",
            "The abilities are `Eq`, `Hash` and `Inspect`. For others, pass a record of functions.",
        ),
        Feature::ModuleParameters => {
            ("module parameters", "Pass the values to the module's functions as arguments.")
        }
        Feature::PackageHeader => (
            "packages",
            "Put the modules beside the file that uses them, and `import` them by name.",
        ),
        Feature::PlatformHeader => {
            ("`platform` modules", "Every `app` runs on the built-in platform.")
        }
        Feature::HostedHeader => ("`hosted` modules", "Every `app` runs on the built-in platform."),
        _ => ("constructs of this kind", "Whittle compiles only a part of Roc."),
    };
    Diagnostic::new(Code::Unsupported, at, format!("{name} are not supported")).with_note(advice)
}

fn too_deep(at: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, at, "this code is nested too deeply")
        .with_label(format!("past the limit of {MAX_DEPTH} levels"))
        .with_note("Each bracket, block, operator in a chain and `else if` is a level.")
        .with_note("Split the expression into several definitions, or put its parts in a list.")
}
