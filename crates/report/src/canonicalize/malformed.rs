//! Words the rules that a hand-built module breaks. The reader is the author of its front end.

use whittle_base::Span;
use whittle_canonicalize::Flaw;

use crate::{Code, Diagnostic};

pub(super) fn word_flaw(at: Span, flaw: &Flaw) -> Diagnostic {
    let (code, message, rule) = match flaw {
        Flaw::Dangling(sort) => (
            Code::Syntax,
            format!("{sort} points at something that this module does not have"),
            "Indices, names and places belong to the module that they were made for.",
        ),
        Flaw::BadSpan => (
            Code::Syntax,
            "a place lies outside the source, or inside a character".into(),
            "A place is a range of bytes in the text that the builder was given.",
        ),
        Flaw::Shared(sort) => (
            Code::Syntax,
            format!("{sort} has two parents"),
            "Make a new node for each use. Only written types may be shared.",
        ),
        Flaw::Misshapen(sort) => (
            Code::Syntax,
            format!("{sort} has parts that it cannot have, or lacks some"),
            "The documentation of each kind of node says what it holds.",
        ),
        Flaw::Misplaced(sort) => (
            Code::Syntax,
            format!("{sort} cannot stand here"),
            "The documentation of each kind of node says where it may stand.",
        ),
        Flaw::OutOfScope(name) => (
            Code::UnknownName,
            format!("`{name}` is not in scope here"),
            "A name is visible inside what binds it, and a definition after its group.",
        ),
        Flaw::Twice(name) => (
            Code::DuplicateName,
            format!("`{name}` is bound or listed twice"),
            "Each binder and type variable is bound once, and a row lists each name once.",
        ),
        Flaw::WrongRecursion(name) => (
            Code::CyclicDefinition,
            format!("the mark that says whether `{name}` is recursive is wrong"),
            "Definitions that refer to each other go in one group, which is marked as recursive.",
        ),
        Flaw::EndlessType => (
            Code::Limit,
            "this written type holds itself, or is too large".into(),
            "Declare an alias for a type that recurs or that is used many times.",
        ),
        Flaw::Unavailable(name) => (
            Code::Import,
            format!("`{name}` cannot be used in this way"),
            "Types start with a capital, and values do not. The library's inner modules and its \
             unchecked primitives are for itself alone.",
        ),
        Flaw::ErrorNode => (
            Code::Syntax,
            "an error node stands here".into(),
            "It stands for a mistake, such as a declared type that was given no body.",
        ),
        _ => unreachable!("every `Flaw` has an arm"),
    };
    Diagnostic::new(code, at, message).with_label("as its front end built it").with_note(rule)
}
