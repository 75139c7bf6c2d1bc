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
pub(super) enum Node {
    /// A name, where it is bound.
    Binder(BinderId),
    Expr(ExprId),
    Pattern(PatternId),
}

impl Checked<'_> {
    #[expect(clippy::wildcard_enum_match_arm, reason = "only names are special")]
    pub(super) fn node_at(self, offset: u32) -> Option<(Node, Span)> {
        let (body, spans) = (&self.module.body, &self.module.spans);
        let is_written = |binder: BinderId| !body.binders[binder].synthetic;
        let patterns = body.patterns.iter().filter_map(|(id, &pattern)| {
            let span = spans.pattern(id);
            Some(match pattern {
                Pattern::Bind(binder) => {
                    (Node::Binder(binder), is_written(binder).then_some(span)?)
                }
                Pattern::As { binder, .. } if self.trailing_name(binder, span).contains(offset) => {
                    (Node::Binder(binder), self.trailing_name(binder, span))
                }
                _ => (Node::Pattern(id), span),
            })
        });
        let exprs = (body.exprs.iter())
            .filter(|(_, expr)| !matches!(expr, &&Expr::Variable(binder) if !is_written(binder)))
            .map(|(id, _)| (Node::Expr(id), spans.expr(id)));
        let around = patterns.chain(exprs).filter(|(_, span)| span.contains(offset));
        around.max_by_key(|(node, span)| {
            (Reverse(span.range().len()), matches!(node, Node::Binder(_)))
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
