//! Words what is particular to refinement: tags that a name keeps, and open rows.

use whittle_solve::{Blame, PlacedTag};

use super::Wording;
use crate::Diagnostic;

/// The most earlier branches that get a label.
const LABELLED_BRANCHES: usize = 4;

impl Wording<'_> {
    /// Shows why a refined name still has a tag: the branches that fail to remove it, and a value
    /// that gets past them.
    pub(super) fn blame(self, mut diagnostic: Diagnostic, blame: &Blame) -> Diagnostic {
        let Blame { binder, tag, value, culprits, .. } = blame;
        if self.module.body.binders[*binder].synthetic {
            return diagnostic;
        }
        let name = self.module.binder_name(*binder);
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
        let Some(value) = value else {
            return diagnostic.with_note(
                "Narrowing goes through tags, and through the fields that the match tests. It \
                 stops at a list, a function, an opaque type and where a type recurs.",
            );
        };
        if culprits.is_empty() {
            diagnostic = diagnostic.with_secondary(
                self.module.spans.binder(*binder),
                format!("no branch above this one takes `{tag}`"),
            );
        }
        diagnostic.with_note(format!("For example, `{value}` gets through to `{name}`."))
    }

    pub(super) fn unshown_tag(self, tag: &PlacedTag, row: &str) -> Diagnostic {
        let name = &tag.name;
        let diagnostic = self
            .error(format!("the annotation does not show `{name}` in front of this row"))
            .with_label(format!("the rest of `{row}` goes into a union that has `{}`", tag.text))
            .with_note(format!(
                "A caller sees only the annotation, so its rest may hold `{name}` with any \
                 payload. Add `{}` to the annotation, in front of the row.",
                tag.text
            ));
        self.remark(diagnostic, tag.origin, format!("this adds `{name}`"))
    }

    pub(super) fn rows_meet(self, first: &str, second: &str) -> Diagnostic {
        self.error("the rests of two unrelated unions meet")
            .with_label(format!("whatever else `{first}` and `{second}` hold comes together here"))
            .with_note(
                "They could hold one tag with different payloads. Give both the same row name.",
            )
    }
}
