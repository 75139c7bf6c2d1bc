//! Words the mistakes in declaring, naming and implementing abilities.

use whittle_base::Span;
use whittle_canonicalize::{AbilityProblem, Repeated};

use crate::{Code, Diagnostic, listed};

pub(crate) fn word_ability(at: Span, ability: &str, problem: &AbilityProblem) -> Diagnostic {
    use AbilityProblem::*;
    let error = |message: String| Diagnostic::new(Code::Ability, at, message);
    match problem {
        HasParameters => error(format!("the ability `{ability}` cannot have parameters"))
            .with_note("Each member has type variables of its own."),
        InBlock => error(format!("the ability `{ability}` is declared in a block"))
            .with_note("Move it to the top level of the file."),
        UsedAsType => error(format!("`{ability}` is an ability, not a type"))
            .with_label("a type is needed here")
            .with_note(format!(
                "For any type that has it, write `a` here and `where a implements {ability}` at \
                 the end."
            )),
        IsType => error(format!("`{ability}` is a type, not an ability"))
            .with_label("an ability is needed here"),
        Implementers { member, found: 0 } => {
            error(format!("the member `{member}` gives `{ability}` to none of its variables"))
                .with_label("nothing in its type chooses an implementation")
                .with_note(format!(
                    "Name the implementing type with a variable, and add \
                     `where a implements {ability}`."
                ))
        }
        Implementers { member, found } => {
            error(format!("the member `{member}` gives `{ability}` to {found} of its variables"))
                .with_label("only one type can choose the implementation")
                .with_note("Use one variable for them all, or give the others another ability.")
        }
        NotDerivable { members } => error(format!("`{ability}` cannot be derived"))
            .with_label(format!("this needs braces with {}", listed(members, "and")))
            .with_note("Only `Eq`, `Hash`, `Inspect`, `Encoding` and `Decoding` can be derived."),
        ListedTwice { other } => error(format!("this type implements `{ability}` twice"))
            .with_label("listed again here")
            .with_secondary(*other, "first listed here"),
        MissingMembers { members } => {
            error(format!("this implementation of `{ability}` lacks {}", listed(members, "and")))
                .with_note("The braces list every member, as `member: definition`.")
        }
        UnknownMember { member, members } => {
            error(format!("`{ability}` has no member called `{member}`"))
                .with_note(format!("It has {}.", listed(members, "and")))
        }
        NotAName { member } => error(format!("this cannot implement `{member}` of `{ability}`"))
            .with_label("not the name of a top-level definition of this module")
            .with_note("Define it at the top level of this file, and give that name here."),
        NeedsParameters { value } => error(format!(
            "`{value}` needs the module's parameters, so it cannot implement `{ability}`"
        ))
        .with_note(
            "A type is the same in every import of its module, whatever the arguments.\n\
                     Keep what the implementation needs inside the opaque value.",
        ),
        _ => unreachable!("every `AbilityProblem` has an arm"),
    }
}

pub(super) fn word_repeated(at: Span, kind: Repeated, name: &str, other: Span) -> Diagnostic {
    let (message, advice) = match kind {
        Repeated::Ability => (format!("the ability `{name}` is listed twice"), "Remove one."),
        Repeated::Variable => (
            format!("this `where` lists `{name}` twice"),
            "Join its abilities with `&`, as in `where a implements Eq & Hash`.",
        ),
        Repeated::Member => {
            (format!("the member `{name}` is given twice"), "The last is used. Remove the other.")
        }
        Repeated::Implementation => (
            format!("`{name}` is an implementation for two types"),
            "Give each opaque type a definition of its own.",
        ),
        _ => unreachable!("every `Repeated` has an arm"),
    };
    Diagnostic::new(Code::Repeated, at, message)
        .with_label("again here")
        .with_secondary(other, "first here")
        .with_note(advice)
}
