//! Says where the two types of a mismatch differ.

use whittle_solve::{Context, Difference, Mismatch, PlacedTag, RowSort};

use super::advice::how_to_convert;
use super::{Wording, sort_name};
use crate::words::range_of;
use crate::{Code, Diagnostic, closest, counted, listed};

/// The longest pair of types that a label holds. Longer ones go in a note, one above the other.
const LONGEST_LABEL: usize = 56;

/// How much more text a type must have than the part that differs for a note to name that part.
const ENOUGH_TO_HIDE_A_PART: usize = 12;

pub(super) fn fit_in_label(found: &str, expected: &str) -> bool {
    found.len() + expected.len() <= LONGEST_LABEL
}

/// Whether a tag is so common that it is no help to be shown where it comes from.
pub(super) fn is_result_tag(tag: &PlacedTag) -> bool {
    ["Ok", "Err"].contains(&tag.name.as_str())
}

fn names(tags: &[PlacedTag]) -> String {
    listed(tags.iter().map(|tag| &tag.name), "or")
}

/// The difference in a few words, for types that are too long for a label.
pub(super) fn summary(mismatch: &Mismatch) -> String {
    match (&mismatch.difference, &mismatch.under) {
        (Difference::Tags { extra, .. }, _) if !extra.is_empty() => {
            format!("{} does not fit", names(extra))
        }
        (Difference::Fields { missing, .. }, _) if !missing.is_empty() => {
            format!("this lacks {}", listed(missing, "and"))
        }
        (Difference::Types { found, expected, .. }, _) if fit_in_label(found, expected) => {
            format!("this has `{found}` where `{expected}` is needed")
        }
        (_, Some((tag, _))) => format!("`{}` has the wrong payload", tag.name),
        _ => "this has the wrong type".to_owned(),
    }
}

impl Wording<'_> {
    pub(super) fn difference(self, mut diagnostic: Diagnostic, mismatch: &Mismatch) -> Diagnostic {
        let is_about_tags = matches!(mismatch.difference, Difference::Tags { .. });
        if let Some((found, expected)) = mismatch.under.as_ref().filter(|_| !is_about_tags) {
            diagnostic = self.payload_clash(diagnostic, mismatch, found, expected);
        }
        match &mismatch.difference {
            Difference::Types { found, expected, rigid } => {
                unlike_types(diagnostic, mismatch, found, expected, rigid.as_deref())
            }
            Difference::Tags { extra, missing, accepted } => {
                self.unlike_tags(diagnostic, mismatch, extra, missing, accepted)
            }
            Difference::Rest { found, expected, sort } => {
                diagnostic.with_note(unlike_rests(found, expected, *sort))
            }
            Difference::Fields { extra, missing, present, sort } => {
                unlike_fields(diagnostic, extra, missing, present, *sort)
            }
            Difference::Payloads { found, expected } => {
                let under = mismatch.under.as_ref();
                let tag = under.map_or("It".to_owned(), |(tag, _)| format!("`{}`", tag.name));
                diagnostic.with_note(format!(
                    "{tag} has {} here and {expected} there. A tag has the same payloads \
                     throughout a union.",
                    counted(*found, "payload")
                ))
            }
            Difference::Parameters { found, expected } => {
                unlike_parameters(diagnostic, mismatch, *found, *expected)
            }
            Difference::Optional(name) => diagnostic.with_note(format!(
                "The field `{name}` is optional, so it may be missing. Read it with a pattern \
                 that gives a default: `{{ {name} ?? ... }}`."
            )),
            Difference::Range(number) => {
                let name = number.name();
                diagnostic.code = Code::NumberRange;
                diagnostic.message = format!("a number literal does not fit in `{name}`");
                let label =
                    format!("this makes `{name}` of a type that a literal elsewhere shares");
                diagnostic.with_label(label).with_note(range_of(*number))
            }
            Difference::Infinite => diagnostic.with_note(
                "The type would have to hold itself without end. A type can hold itself \
                 only under a tag.",
            ),
            Difference::Effect => diagnostic
                .with_note("A function with `=>` may have effects, and one with `->` may not."),
            Difference::Ability { .. } | Difference::DeclaredAbility { .. } => diagnostic,
            _ => unreachable!("every `Difference` has an arm"),
        }
    }

    /// Shows the two places that give one tag different payloads.
    fn payload_clash(
        self,
        diagnostic: Diagnostic,
        mismatch: &Mismatch,
        found: &PlacedTag,
        expected: &PlacedTag,
    ) -> Diagnostic {
        if !matches!(mismatch.context, Context::PassedThrough(_)) && is_result_tag(found) {
            return diagnostic;
        }
        let diagnostic =
            self.remark(diagnostic, expected.origin, format!("this adds `{}`", expected.text));
        let diagnostic = self.remark(diagnostic, found.origin, format!("this is `{}`", found.text));
        if let Context::PassedThrough(_) = mismatch.context {
            diagnostic.with_note(format!(
                "Both `{}` and `{}` would end up in one union, which holds each tag once. Rename \
                 one of them.",
                found.text, expected.text
            ))
        } else {
            diagnostic
        }
    }

    fn unlike_tags(
        self,
        mut diagnostic: Diagnostic,
        mismatch: &Mismatch,
        extra: &[PlacedTag],
        missing: &[PlacedTag],
        accepted: &[String],
    ) -> Diagnostic {
        let inside = mismatch
            .under
            .as_ref()
            .map_or(String::new(), |(tag, _)| format!(" inside `{}`", tag.name));
        if let [first, ..] = extra {
            diagnostic = diagnostic.with_note(if let Context::Pattern(_) = mismatch.context {
                format!("The value is never {}{inside}.", names(extra))
            } else {
                format!("There is no place for {}{inside}.", names(extra))
            });
            if mismatch.blame.is_none() {
                diagnostic = self.trace_extra_tag(diagnostic, mismatch, first, accepted);
            }
        }
        if missing.is_empty() {
            return diagnostic;
        }
        let rule = "Only a name that a branch binds can widen, and not inside a list, a function, \
                    an opaque type or a recursive type.";
        diagnostic
            .with_note(format!("This union is closed, and lacks {}{inside}.", names(missing)))
            .with_notes((extra.is_empty() && mismatch.hint.is_none()).then_some(rule))
    }

    /// Offers the accepted tag that `tag` may be a slip for, or else shows where it comes from.
    fn trace_extra_tag(
        self,
        diagnostic: Diagnostic,
        mismatch: &Mismatch,
        tag: &PlacedTag,
        accepted: &[String],
    ) -> Diagnostic {
        match closest(&tag.name, accepted.iter().map(String::as_str)) {
            Some(near) => diagnostic.with_note(format!("Did you mean `{near}`?")),
            None if mismatch.hint.is_none() && tag.origin.module == self.id => {
                self.remark(diagnostic, tag.origin, format!("`{}` comes from here", tag.name))
            }
            None => diagnostic,
        }
    }
}

fn unlike_types(
    diagnostic: Diagnostic,
    mismatch: &Mismatch,
    found: &str,
    expected: &str,
    rigid: Option<&str>,
) -> Diagnostic {
    // Where the types are too long for the label, the label names the part already.
    let is_hard_to_spot = fit_in_label(&mismatch.found, &mismatch.expected)
        && found.len() + ENOUGH_TO_HIDE_A_PART < mismatch.found.len();
    let part = is_hard_to_spot.then(|| format!("It has `{found}` where `{expected}` is needed."));
    let advice = match rigid {
        Some(rigid) => Some(format!(
            "`{rigid}` in the annotation is whatever type the caller chooses, so the body cannot \
             choose one."
        )),
        // Advice on a payload could not be followed where the whole value stands.
        None if mismatch.hint.is_some() || mismatch.under.is_some() => None,
        None => how_to_convert(found, expected, mismatch.context),
    };
    diagnostic.with_notes(part).with_notes(advice)
}

fn unlike_parameters(
    diagnostic: Diagnostic,
    mismatch: &Mismatch,
    found: usize,
    expected: usize,
) -> Diagnostic {
    let found = counted(found, "argument");
    let diagnostic =
        diagnostic.with_note(format!("The function takes {found}, but is to be given {expected}."));
    if expected == 1 && mismatch.expected.starts_with('(') {
        return diagnostic.with_note(
            "`(a, b) -> c` takes one tuple, as `|(a, b)|` does. Two arguments are `a, b -> c`.",
        );
    }
    diagnostic
}

fn unlike_rests(found: &str, expected: &str, sort: RowSort) -> String {
    if let Some(row) = found.strip_prefix("[]").filter(|row| !row.is_empty()) {
        return format!(
            "`{row}` stands for any other tags that a caller brings, and `{expected}` has no place \
             for them. To pass them on, end both unions in one row name."
        );
    }
    let parts = if sort == RowSort::Union { "tags" } else { "fields" };
    format!(
        "`{found}` and `{expected}` differ in which other {parts} they may have. A name or `*` \
         after a {} stands for any {parts} that a caller likes.",
        sort_name(sort)
    )
}

fn unlike_fields(
    mut diagnostic: Diagnostic,
    extra: &[String],
    missing: &[String],
    present: &[String],
    sort: RowSort,
) -> Diagnostic {
    if sort == RowSort::Tuple {
        return diagnostic
            .with_note(format!("This tuple has {}.", counted(present.len(), "element")));
    }
    if !missing.is_empty() {
        diagnostic = diagnostic.with_note(format!("It lacks {}.", listed(missing, "and")));
    }
    if !extra.is_empty() {
        diagnostic =
            diagnostic.with_note(format!("There is no place for {}.", listed(extra, "or")));
    }
    match (extra.first(), missing.first()) {
        (Some(written), _) => {
            diagnostic.with_suggestion(written, missing.iter().map(String::as_str))
        }
        (None, Some(written)) => {
            diagnostic.with_suggestion(written, present.iter().map(String::as_str))
        }
        (None, None) => diagnostic,
    }
}
