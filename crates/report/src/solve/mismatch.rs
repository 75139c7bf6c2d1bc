//! Words a mismatch: the two types, where they differ, and for a refined name, why.

use whittle_canonicalize::{Ability, Pattern, PatternId};
use whittle_solve::{Blame, Context, Difference, Hint, Mismatch, PlacedTag, RowSort};

use super::advice::how_to_convert;
use super::{Wording, range_of, sort_name};
use crate::{Code, Diagnostic, closest, counted, listed};

/// The longest pair of types that a label holds. Longer ones go in a note, one above the other.
const LONGEST_LABEL: usize = 56;

/// The most earlier branches that get a label.
const LABELLED_BRANCHES: usize = 4;

fn names(tags: &[PlacedTag]) -> String {
    listed(tags.iter().map(|tag| &tag.name), "or")
}

/// Whether a tag is so common that it is no help to be shown where it comes from.
fn is_result_tag(tag: &PlacedTag) -> bool {
    ["Ok", "Err"].contains(&tag.name.as_str())
}

impl Wording<'_> {
    pub(super) fn mismatch(self, mismatch: &Mismatch) -> Diagnostic {
        if let Difference::Ability { ability, lacking, rigid, opaque } = &mismatch.difference {
            return self.lacks_ability(mismatch, *ability, lacking, *rigid, *opaque);
        }
        let Mismatch { found, expected, context, .. } = mismatch;
        let setting = self.setting(mismatch);
        let is = match context {
            Context::Pattern(_) => "this matches",
            Context::Destructure => "the value is",
            Context::PassedThrough(_) => "this passes on",
            Context::Try(_) => "this may return",
            _ => "this is",
        };
        let mut diagnostic = self.error(setting.headline);
        diagnostic.primary.span = self.first_line(self.at);
        let needs = if mismatch.whole.is_some() { "it has to be" } else { &setting.needs };
        let is_access =
            matches!(context, Context::Field(_) | Context::Element(_) | Context::Update(_));
        diagnostic = if is_access {
            diagnostic.with_label(format!("{is} `{found}`"))
        } else if found.len() + expected.len() <= LONGEST_LABEL {
            diagnostic.with_label(format!("{is} `{found}`, but {needs} `{expected}`"))
        } else {
            let (first, others) = is.split_at(1);
            let types = format!(
                "{}{others}\n    {found}\nbut {needs}\n    {expected}",
                first.to_uppercase()
            );
            diagnostic.with_label(self.summary(mismatch)).with_note(types)
        };
        if let Some((span, remark)) =
            setting.source.map(|(span, remark)| (self.first_line(span), remark))
            && !span.contains(self.at.start)
        {
            diagnostic = diagnostic.with_secondary(span, remark);
        }
        if let Some(whole) = &mismatch.whole {
            diagnostic = self.part_of(diagnostic, mismatch, whole, &setting.needs);
        }
        if let Some(blame) = &mismatch.blame {
            diagnostic = self.blame(diagnostic, blame);
        }
        diagnostic = self.difference(diagnostic, mismatch);
        if let Some(hint) = mismatch.hint {
            diagnostic = self.hint(diagnostic, hint);
        }
        setting.advice.into_iter().fold(diagnostic, Diagnostic::with_note)
    }

    fn hint(self, diagnostic: Diagnostic, hint: Hint) -> Diagnostic {
        match hint {
            Hint::NameTheValue(pattern) => self.name_the_value(diagnostic, pattern),
            Hint::CannotWiden => diagnostic.with_note(
                "A refined name widens through tags only. It cannot inside a list, a record, a \
                 tuple or a recursive type, since that would mean copying the whole value.",
            ),
            Hint::ArgumentOrder(other) => diagnostic
                .with_secondary(self.first_line(other), "this does not fit either")
                .with_note("Are the arguments in the right order?"),
            _ => diagnostic,
        }
    }

    /// Says what the type that is needed is a part of.
    fn part_of(
        self,
        diagnostic: Diagnostic,
        mismatch: &Mismatch,
        whole: &str,
        needs: &str,
    ) -> Diagnostic {
        let diagnostic = diagnostic.with_note(format!("As a whole, {needs} `{whole}`."));
        match &mismatch.inside {
            Some(tag) if !is_result_tag(tag) => {
                self.remark(diagnostic, tag.origin, format!("this adds `{}`", tag.text))
            }
            _ => diagnostic,
        }
    }

    /// The difference in a few words, for types that are too long for a label.
    fn summary(self, mismatch: &Mismatch) -> String {
        match (&mismatch.difference, &mismatch.under) {
            (Difference::Tags { extra, .. }, _) if !extra.is_empty() => {
                format!("{} does not fit", names(extra))
            }
            (Difference::Fields { missing, .. }, _) if !missing.is_empty() => {
                format!("this lacks {}", listed(missing, "and"))
            }
            (Difference::Types { found, expected, .. }, _)
                if found.len() + expected.len() <= LONGEST_LABEL =>
            {
                format!("this has `{found}` where `{expected}` is needed")
            }
            (_, Some((tag, _))) => format!("`{}` has the wrong payload", tag.name),
            _ => "this has the wrong type".to_owned(),
        }
    }

    fn difference(self, mut diagnostic: Diagnostic, mismatch: &Mismatch) -> Diagnostic {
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
            _ => diagnostic,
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
        match mismatch.context {
            Context::PassedThrough(_) => diagnostic.with_note(format!(
                "Both `{}` and `{}` would end up in one union, which holds each tag once. Rename one of them.",
                found.text, expected.text
            )),
            _ => diagnostic,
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
            diagnostic = diagnostic.with_note(match mismatch.context {
                Context::Pattern(_) => format!("The value is never {}{inside}.", names(extra)),
                _ => format!("There is no place for {}{inside}.", names(extra)),
            });
            if let Some(near) = closest(&first.name, accepted.iter().map(String::as_str))
                .filter(|_| mismatch.blame.is_none())
            {
                diagnostic = diagnostic.with_note(format!("Did you mean `{near}`?"));
            } else if mismatch.blame.is_none()
                && mismatch.hint.is_none()
                && first.origin.module == self.id
            {
                diagnostic = self.remark(
                    diagnostic,
                    first.origin,
                    format!("`{}` comes from here", first.name),
                );
            }
        }
        if missing.is_empty() {
            return diagnostic;
        }
        diagnostic = diagnostic
            .with_note(format!("This union is closed, and lacks {}{inside}.", names(missing)));
        if extra.is_empty() && mismatch.hint.is_none() && mismatch.under.is_none() {
            diagnostic = diagnostic.with_note(
                "A name that a branch binds can widen: write `when value is all -> all`.",
            );
        }
        diagnostic
    }

    fn blame(self, mut diagnostic: Diagnostic, blame: &Blame) -> Diagnostic {
        let Blame { binder, tag, value, culprits, .. } = blame;
        if self.module.body.binders[*binder].synthetic {
            return diagnostic;
        }
        let name = self.binder_name(*binder);
        diagnostic.message = format!("`{name}` may still hold `{tag}`, which does not fit here");
        for culprit in culprits.iter().take(LABELLED_BRANCHES) {
            let span = self.module.spans.pattern(culprit.pattern);
            diagnostic = match (culprit.guard, self.quote(span)) {
                (Some(guard), _) => diagnostic.with_secondary(
                    self.first_line(span.to(self.module.spans.expr(guard))),
                    "this branch has a guard, so it removes nothing",
                ),
                (None, Some(pattern)) => {
                    diagnostic.with_secondary(span, format!("this covers only `{pattern}`"))
                }
                (None, None) => diagnostic.with_secondary(
                    self.first_line(span),
                    format!("this covers only a part of `{tag}`"),
                ),
            };
        }
        if value.is_none() {
            return diagnostic.with_note("Narrowing goes through tags only, and stops at a list, a record, a tuple and where a type recurs.");
        }
        if culprits.is_empty() {
            diagnostic = diagnostic.with_secondary(
                self.module.spans.binder(*binder),
                format!("no branch above this one takes `{tag}`"),
            );
        }
        let example = |value| format!("For example, `{value}` gets through to `{name}`.");
        value.iter().map(example).fold(diagnostic, Diagnostic::with_note)
    }

    fn name_the_value(self, diagnostic: Diagnostic, pattern: PatternId) -> Diagnostic {
        let span = self.module.spans.pattern(pattern);
        let remark = match self.module.body.patterns[pattern] {
            Pattern::Wildcard => {
                "name this catch-all, as in `other ->`, and use `other`".to_owned()
            }
            Pattern::Bind(binder) | Pattern::As { binder, .. } => {
                format!("use `{}` instead", self.binder_name(binder))
            }
            _ => "add `as matched` to this pattern, and use `matched`".to_owned(),
        };
        diagnostic
            .with_secondary(self.first_line(span), remark)
            .with_note("The condition of a `when` keeps its type in every branch. Only a name that the branch binds is refined.")
    }

    fn lacks_ability(
        self,
        mismatch: &Mismatch,
        ability: Ability,
        lacking: &str,
        rigid: bool,
        opaque: bool,
    ) -> Diagnostic {
        let (name, found) = (ability.name(), &mismatch.found);
        let purpose = match ability {
            Ability::Eq => "compared with `==`",
            Ability::Hash => "keys of a `Dict` or a `Set`",
            _ => "inspected",
        };
        let advice = match lacking {
            _ if rigid => format!("Add `where {lacking} implements {name}` to the annotation."),
            _ if opaque => format!("Add `implements [{name}]` to the declaration of `{lacking}`."),
            "F32" | "F64" => {
                "Floats are rounded, so compare them with `Num.is_approx_eq`, or use `Dec`."
                    .to_owned()
            }
            _ => format!("Functions cannot be {purpose}."),
        };
        let label = match mismatch.context {
            Context::PassedThrough(_) => {
                format!("a value that passes through here is to implement `{name}`")
            }
            _ if found == lacking => {
                format!("this is `{found}`, which does not implement `{name}`")
            }
            _ if found.contains(lacking) => {
                format!("this is `{found}`, and `{lacking}` does not implement `{name}`")
            }
            _ => format!("this needs `{name}` of `{lacking}`"),
        };
        Diagnostic::new(
            Code::TypeMismatch,
            self.first_line(self.at),
            format!("values of type `{lacking}` cannot be {purpose}"),
        )
        .with_label(label)
        .with_note(advice)
    }
}

fn unlike_types(
    diagnostic: Diagnostic,
    mismatch: &Mismatch,
    found: &str,
    expected: &str,
    rigid: Option<&str>,
) -> Diagnostic {
    let is_inside =
        found != mismatch.found && mismatch.found.len() + mismatch.expected.len() <= LONGEST_LABEL;
    let diagnostic = match is_inside && found.len() + 12 < mismatch.found.len() {
        true => diagnostic.with_note(format!("It has `{found}` where `{expected}` is needed.")),
        false => diagnostic,
    };
    let advice = match rigid {
        Some(rigid) => Some(format!(
            "`{rigid}` in the annotation is whatever type the caller chooses, so the body cannot \
             choose one."
        )),
        None if mismatch.hint.is_some() => None,
        None => how_to_convert(found, expected, mismatch.context),
    };
    advice.into_iter().fold(diagnostic, Diagnostic::with_note)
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
