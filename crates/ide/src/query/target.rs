//! Finds the node at an offset.
//!
//! The innermost node is the one with the shortest span. The nodes that a desugaring makes share
//! the span of its syntax, and among those the last made is the one that stands for the whole.

use std::cmp::Reverse;

use whittle_base::Span;
use whittle_canonicalize::{BinderId, Expr, ExprId, Pattern, PatternId};

use super::Checked;

/// Something that has a type.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// A name, where it is bound.
    Binder(BinderId),
    Expr(ExprId),
    Pattern(PatternId),
}

impl Checked<'_> {
    pub(super) fn target_at(self, offset: u32) -> Option<(Target, Span)> {
        let (body, spans) = (&self.module.body, &self.module.spans);
        let is_written = |binder: BinderId| !body.binders[binder].synthetic;
        let patterns = body.patterns.iter().filter_map(|(id, &pattern)| {
            let span = spans.pattern(id);
            Some(match pattern {
                Pattern::Bind(binder) => {
                    (Target::Binder(binder), is_written(binder).then_some(span)?)
                }
                Pattern::As { binder, .. } if self.trailing_name(binder, span).contains(offset) => {
                    (Target::Binder(binder), self.trailing_name(binder, span))
                }
                _ => (Target::Pattern(id), span),
            })
        });
        let exprs = (body.exprs.iter())
            .filter(|(_, expr)| !matches!(expr, &&Expr::Variable(binder) if !is_written(binder)))
            .map(|(id, _)| (Target::Expr(id), spans.expr(id)));
        let around = patterns.chain(exprs).filter(|(_, span)| span.contains(offset));
        around.max_by_key(|(target, span)| {
            (Reverse(span.range().len()), matches!(target, Target::Binder(_)))
        })
    }

    /// The place of the name in `pattern as name`, which may stand in parentheses.
    fn trailing_name(self, binder: BinderId, pattern: Span) -> Span {
        let name = self.module.binder_name(binder);
        let found = self.text.get(pattern.range()).and_then(|text| text.rfind(name));
        let start = found.map(|offset| pattern.start + offset as u32);
        start.map_or(Span::default(), |start| Span::new(start, start + name.len() as u32))
    }
}
