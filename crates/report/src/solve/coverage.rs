//! Words missing cases, and branches that no value gets to.

use whittle_base::Span;
use whittle_canonicalize::ExprId;
use whittle_solve::{MatchKind, Unreached};

use super::Wording;
use crate::{Code, Diagnostic, listed};

/// The most guards that get a label.
const LABELLED_GUARDS: usize = 3;

/// The most missing cases that a headline names.
const CASES_IN_HEADLINE: usize = 3;

impl Wording<'_> {
    pub(super) fn non_exhaustive(
        self,
        kind: MatchKind,
        missing: &[String],
        more: bool,
        guards: &[Span],
    ) -> Diagnostic {
        let cases = match missing {
            [only] if only == "_" => "the other values".to_owned(),
            _ if more || missing.len() > CASES_IN_HEADLINE => "some values".to_owned(),
            _ => listed(missing, "or"),
        };
        let lines = |start: &str, end: &str| {
            let lines = missing.iter().map(|case| format!("\n    {start}{case}{end}"));
            lines.chain(more.then(|| "\n    # and more".to_owned())).collect::<String>()
        };
        let MatchKind::When(condition) = kind else {
            let place = if kind == MatchKind::Parameter { "parameter" } else { "definition" };
            let message = format!("the pattern of this {place} does not match {cases}");
            return Diagnostic::new(Code::NonExhaustive, self.at, message)
                .with_label("this has to match every value")
                .with_note(format!("It leaves out:{}", lines("", "")))
                .with_note("Use a `when`, which can have a branch for each case.");
        };
        let head = self.first_line(Span::new(
            self.at.start,
            self.module.spans.expr(condition).end.max(self.at.start),
        ));
        let is_let_syntax =
            self.text.get(head.range()).is_some_and(|text| text.starts_with("match"));
        let (keyword, branches) = if is_let_syntax {
            ("match", lines("| ", " -> Todo"))
        } else {
            ("when", lines("", " -> crash \"todo\""))
        };
        let message = format!("this `{keyword}` has no branch for {cases}");
        let mut diagnostic = Diagnostic::new(Code::NonExhaustive, head, message)
            .with_label("not every value is matched")
            .with_note(format!("Add these branches:{branches}"));
        for &guard in guards.iter().take(LABELLED_GUARDS) {
            diagnostic = diagnostic.with_secondary(
                self.first_line(guard),
                "a branch with a guard covers nothing for certain",
            );
        }
        diagnostic
    }

    fn absent_tag(self, tag: &str, callee: ExprId, tags: &[String]) -> Diagnostic {
        let function = self.named(callee, "the function");
        let names = || tags.iter().map(String::as_str);
        let has = if tags.is_empty() {
            "no tags".to_owned()
        } else {
            format!("only {}", listed(names(), "and"))
        };
        Diagnostic::new(Code::AbsentTag, self.at, format!("{function} never gives `{tag}` here"))
            .with_label("this cannot match")
            .with_note(format!("The annotation of {function} has {has} in this place."))
            .with_suggestion(tag, names())
    }

    pub(super) fn unreached(self, unreached: &Unreached) -> Diagnostic {
        let unmatchable =
            |message: String| Diagnostic::new(Code::UnmatchableBranch, self.at, message);
        match unreached {
            Unreached::Absent { tag, name, narrowed, held } => {
                let name = name.map_or("the value".to_owned(), |binder| {
                    format!("`{}`", self.module.binder_name(binder))
                });
                unmatchable(format!("{name} is never `{tag}`"))
                    .with_label("this cannot match")
                    .with_note(format!("Here, {name} is `{narrowed}`."))
                    .with_suggestion(tag, held.iter().map(String::as_str))
            }
            Unreached::Unlisted { tag, callee, listed } => self.absent_tag(tag, *callee, listed),
            Unreached::Empty { tag } => match tag {
                Some(tag) => unmatchable(format!("no value has the tag `{tag}`"))
                    .with_label("this cannot match")
                    .with_note(format!(
                        "A payload of `{tag}` has a type with no values, so it needs no branch."
                    )),
                None => unmatchable("this list is always empty".to_owned())
                    .with_label("this cannot match")
                    .with_note("Its items have a type with no values."),
            },
            Unreached::Redundant { alternative } => match alternative {
                true => Diagnostic::new(
                    Code::RedundantBranch,
                    self.at,
                    "this alternative is never taken",
                )
                .with_label("earlier patterns match all of its values"),
                false => {
                    Diagnostic::new(Code::RedundantBranch, self.at, "this branch is never taken")
                        .with_label("earlier branches match all of its values")
                        .with_note("Remove it, or move it above the branches that cover it.")
                }
            },
            _ => unreachable!("every `Unreached` has an arm"),
        }
    }
}
