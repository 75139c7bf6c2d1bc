//! Words the problems that show only once a program's types are concrete.

use whittle_mono::{Limit, Problem, ProblemKind};

use crate::{Code, Diagnostic};

/// The diagnostic for a problem that specialisation found.
pub fn word_mono(problem: &Problem) -> Diagnostic {
    let span = problem.span;
    let diagnostic = match &problem.kind {
        ProblemKind::NumberRange { literal, target, .. } => {
            let target = target.name();
            let message = format!("{literal} does not fit in `{target}`");
            Diagnostic::new(Code::NumberRange, span, message)
                .with_label(format!("this has type `{target}` in one use of its definition"))
                .with_note(
                    "The definition works for any number type, and each use picks its own. Give \
                     that use a larger type.",
                )
        }
        ProblemKind::EmbeddedText { offset, .. } => {
            Diagnostic::new(Code::Encoding, span, "this file is not UTF-8, so it cannot be a `Str`")
                .with_label(format!("the first bad byte is at offset {offset} of the file"))
                .with_note("Import it as `List U8` to get its bytes.")
        }
        ProblemKind::Limit(limit) => {
            let (headline, advice) = word_limit(*limit);
            Diagnostic::new(Code::Limit, span, headline)
                .with_label("the limit was reached while compiling this")
                .with_note(advice)
        }
        ProblemKind::UndecidedImplementer { member, .. } => {
            let message = format!("nothing decides whose `{member}` to use");
            Diagnostic::new(Code::Ability, span, message)
                .with_label(format!("this leads to `{member}` at a type that is still open"))
                .with_note("Add a type annotation that says which type is meant.")
        }
        ProblemKind::MissingImplementation { member, .. } => {
            let message = format!("`{member}` is used at a type that does not implement it");
            Diagnostic::new(Code::TypeMismatch, span, message)
                .with_label(format!("this leads to `{member}`"))
        }
        ProblemKind::NarrowImplementation { implementation, .. } => {
            let message = format!("`{implementation}` does not work at the types of this use");
            Diagnostic::new(Code::TypeMismatch, span, message)
                .with_label(format!("this leads to `{implementation}`"))
                .with_note(
                    "It implements a member of an ability, and its type is narrower than the \
                     member's. Make it as general as the member, or use it at its own types.",
                )
        }
        ProblemKind::Unsupported(what) => {
            Diagnostic::new(Code::Unsupported, span, format!("{what} cannot be compiled"))
        }
        _ => Diagnostic::new(Code::Unsupported, span, "this cannot be compiled"),
    };
    diagnostic.in_module(problem.module)
}

fn word_limit(limit: Limit) -> (&'static str, &'static str) {
    match limit {
        Limit::Specialisations => (
            "this program needs too many copies of its functions",
            "A polymorphic function is compiled once for each type that it is used at. Look for a \
             chain of functions that each use the one before at several types.",
        ),
        Limit::ValueSize => (
            "a value of this type is too large",
            "A value may take 1 MiB, besides what it keeps on the heap, and a recursive union may \
             have 65,536 tags. Put large parts in a `List` or a `Box`.",
        ),
        Limit::MatchSize => (
            "this match is too complex to compile",
            "Split it into several matches that each look at fewer things.",
        ),
        Limit::TypeSize => (
            "the types of this program are too large",
            "Look for a chain of functions that each use the one before at a larger type.",
        ),
        _ => unreachable!("every `Limit` has an arm"),
    }
}
