//! Parses what is typed into an interactive session.
//!
//! A session is one text, and each entry a range of it. An entry is like a file with no header,
//! but its last statement may be an expression.

use std::ops::Range;

use bumpalo::Bump;

use crate::lex::lex_from;
use crate::parser::Parser;
use crate::tree::{ExprKind, StatementKind};
use crate::{
    Found, LiteralProblem, MAX_LENGTH, Parsed, Problem, ProblemKind, Syntax, parse, parse_lexed,
};

/// Parses the `entry` of `text`. The places in the result count from the start of `text`.
///
/// # Panics
///
/// If `entry` is no range of `text`.
pub fn parse_entry<'a>(arena: &'a Bump, text: &'a str, entry: Range<usize>) -> Parsed<'a> {
    let text = &text[..entry.end];
    if text.len() > MAX_LENGTH {
        return parse(arena, text, Syntax::Roc);
    }
    let lexed = lex_from(arena, text, entry.start, Syntax::Roc);
    parse_lexed(lexed, true, |lexed| {
        let mut parser = Parser::new(arena, text, lexed);
        let file = parser.roc_statements(None, Vec::new(), Parser::statement);
        let others = file.statements.split_last().map_or(&[][..], |(_, others)| others);
        let misplaced = others.iter().filter(|statement| {
            matches!(statement.kind, StatementKind::Dbg(_))
                || matches!(statement.kind, StatementKind::Expr(expr)
                    if !matches!(expr.kind, ExprKind::Error(_)))
        });
        let mut problems = parser.problems;
        problems.extend(misplaced.map(|it| Problem::new(ProblemKind::TopLevelExpression, it.span)));
        Parsed { file, problems }
    })
}

/// Whether an entry can end where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It can, or it has a mistake that no further line would mend.
    Whole,
    /// It stops short, as after `x =`, in brackets, or between an annotation and its definition.
    Short,
    /// It stops inside a block string.
    InString,
}

/// How the text of one entry ends.
pub fn entry_ending(text: &str) -> Ending {
    let arena = Bump::new();
    let Parsed { file, problems } = parse_entry(&arena, text, 0..text.len());
    let has = |wanted: fn(&ProblemKind) -> bool| problems.iter().any(|it| wanted(&it.kind));
    let is_annotated = matches!(file.statements.last(), Some(last)
        if matches!(last.kind, StatementKind::Annotation { .. }) && problems.is_empty());
    let stops_short = |kind: &ProblemKind| {
        use ProblemKind::*;
        matches!(
            kind,
            Unexpected { found: Found::EndOfFile, .. }
                | Unclosed { .. }
                | MissingElse
                | MissingResult
        )
    };
    if has(|kind| *kind == ProblemKind::Literal(LiteralProblem::UnclosedBlockString)) {
        Ending::InString
    } else if is_annotated || has(stops_short) {
        Ending::Short
    } else {
        Ending::Whole
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dump;

    #[test]
    fn an_entry_is_read_apart_from_its_neighbours() {
        let (arena, text) = (Bump::new(), "x = (\n- 1\ny");
        let parsed = parse_entry(&arena, text, 6..10);
        assert_eq!(
            (parsed.problems, dump(&parsed.file)),
            (vec![], "run\n  prefix -\n    1\n".into())
        );
        assert_eq!(parsed.file.statements[0].span.range(), 6..9);
        let problems = parse_entry(&arena, text, 6..11).problems;
        assert_eq!(problems[0].kind, ProblemKind::TopLevelExpression);
    }

    #[test]
    fn endings() {
        for text in ["", "1 + 2", "f = |x|\n    x", "A : U8", "1 + * 2", "\"open", "]", "import A"]
        {
            assert_eq!(entry_ending(text), Ending::Whole, "{text}");
        }
        for text in [
            "x =",
            "1 +",
            "[1,",
            "f(1",
            "{ a: 1",
            "f = |x|",
            "f = |x|\n    y = x",
            "if a then",
            "if a then b",
            "when x is",
            "when x is\n    A ->",
            "x : U8",
            "A :",
            "Sized implements",
            "expect",
        ] {
            assert_eq!(entry_ending(&format!("{text}\n")), Ending::Short, "{text}");
        }
        for text in ["\"\"\"\n", "x =\n    \"\"\"\n    a\n\n", "x = f(\"\"\"\n"] {
            assert_eq!(entry_ending(text), Ending::InString, "{text}");
        }
    }
}
