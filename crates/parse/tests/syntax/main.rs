//! The parsers, through their public interface.

mod declarations;
mod depth;
mod grouping;
mod mistakes;
mod recovery;
mod strings;

use whittle_parse::{Bump, ProblemKind, Syntax, dump, parse};

/// The dump of `text` on one line, with parentheses in the place of indentation.
fn outline(text: &str, syntax: Syntax) -> String {
    let arena = Bump::new();
    let dump = dump(&parse(&arena, text, syntax).file);
    let depth = |line: &str| (line.len() - line.trim_start().len()) / 2;
    let next_depths = dump.lines().skip(1).map(depth).chain([0]);
    let nodes = dump.lines().zip(next_depths).map(|(line, next)| {
        let label = line.trim_start().trim_start_matches("binary ");
        match depth(line).checked_sub(next) {
            Some(closed) => format!("{label}{}", ")".repeat(closed)),
            None => format!("({label}"),
        }
    });
    nodes.collect::<Vec<_>>().join(" ")
}

/// Each problem of `text`, with the text at its place.
fn problems(text: &str, syntax: Syntax) -> Vec<(ProblemKind, &str)> {
    let problems = parse(&Bump::new(), text, syntax).problems;
    problems.into_iter().map(|problem| (problem.kind, &text[problem.span.range()])).collect()
}

/// Checks the outline of each valid expression. Its lines are indented under a definition.
#[track_caller]
fn assert_expressions(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let text = format!("it =\n    {}\n", expression.replace('\n', "\n    "));
        assert_eq!(problems(&text, Syntax::Roc), [], "{expression}");
        assert_eq!(outline(&text, Syntax::Roc), format!("(define it {expected})"), "{expression}");
    }
}
