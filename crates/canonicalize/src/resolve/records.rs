//! Resolves the fields of records, and desugars record builders.
//!
//! `{ both <- a: x, _: y, c: z }` is
//! `both(x, both(y, z, |left, right| (left, right)), |a, (_, c)| { a, c })`.

use rustc_hash::FxHashSet;
use whittle_base::{Slice, Span};
use whittle_parse::tree::{self, Ident};

use super::{Children, Resolver, without};
use crate::{Expr, ExprId, FieldValue, Pattern, PatternId, ProblemKind};

impl<'a> Resolver<'a> {
    pub(super) fn fields(&mut self, written: &[tree::FieldValue<'a>]) -> Slice<FieldValue> {
        let fields: Children<_> =
            written.iter().map(|field| (field.name, self.expr(&field.value))).collect();
        self.distinct_fields(&fields)
    }

    /// Keeps the last value of each field.
    fn distinct_fields(&mut self, written: &[(Ident<'a>, ExprId)]) -> Slice<FieldValue> {
        let fields: Children<_> = (written.iter())
            .map(|&(name, value)| FieldValue { name: self.intern(name.text), value })
            .collect();
        let mut overridden = FxHashSet::default();
        for (later, earlier) in self.repeats(fields.iter().map(|field| field.name)) {
            let (Ident { text, span }, winner) = (written[earlier].0, written[later].0.span);
            self.report(ProblemKind::OverriddenField { name: text.to_owned(), winner }, span);
            overridden.insert(earlier);
        }
        self.module.body.fields.extend(without(fields, |index| overridden.contains(&index)))
    }

    pub(super) fn record_builder(
        &mut self,
        combiner: &tree::Expr<'a>,
        fields: &[tree::FieldValue<'a>],
        span: Span,
    ) -> Expr {
        let function = self.expr(combiner);
        let values: Children<_> = fields.iter().map(|field| self.expr(&field.value)).collect();
        let &[first, ref middle @ .., last] = &*values else {
            return self.report_expr(ProblemKind::BuilderTooSmall, span);
        };
        // The combiner is a name, so each call can have a copy of its node.
        let name = self.module.body.exprs[function];
        let combine = |this: &mut Self, left, right, join| {
            let callee = this.module.add_expr(name, combiner.span);
            let join = this.module.add_expr(join, span);
            Expr::Call { callee, arguments: this.module.add_exprs(&[left, right, join]) }
        };
        let mut rest = last;
        for &value in middle.iter().rev() {
            let pair = self.pair_function(span);
            let call = combine(self, value, rest, pair);
            rest = self.module.add_expr(call, span);
        }
        let assemble = self.assembly_function(fields, span);
        combine(self, first, rest, assemble)
    }

    /// `|left, right| (left, right)`.
    fn pair_function(&mut self, span: Span) -> Expr {
        let (first, left) = self.temporary("left", span);
        let (second, right) = self.temporary("right", span);
        let pair = Expr::Tuple(self.module.add_exprs(&[left, right]));
        self.synthetic_lambda(&[first, second], pair, span)
    }

    /// `|a, (b, (c, d))| { a, b, c, d }`, for two fields or more.
    fn assembly_function(&mut self, fields: &[tree::FieldValue<'a>], span: Span) -> Expr {
        let mut kept = Children::new();
        let mut patterns: Children<PatternId> = Children::new();
        for &tree::FieldValue { name, .. } in fields {
            if name.text.starts_with('_') {
                patterns.push(self.module.add_pattern(Pattern::Wildcard, name.span));
            } else {
                let (pattern, value) = self.temporary(name.text, name.span);
                patterns.push(pattern);
                kept.push((name, value));
            }
        }
        while let [_, .., left, right] = *patterns {
            let pair = Pattern::Tuple(self.module.add_patterns(&[left, right]));
            patterns.truncate(patterns.len() - 2);
            patterns.push(self.module.add_pattern(pair, span));
        }
        let record = Expr::Record(self.distinct_fields(&kept));
        self.synthetic_lambda(&patterns, record, span)
    }
}
