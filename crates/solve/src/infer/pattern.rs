//! Patterns, and the names that they bind.
//!
//! A pattern asks only for what it shows: `A(x)` that the union has an `A` with one payload, and
//! `{ a }` that the record has an `a`. Its names get their types once every pattern of the match
//! has been checked, since only then is it known which of them are unions.

use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{BinderId, ExprId, FieldPattern, ListRest, Pattern, PatternId};

use super::collection::TagUse;
use super::state::{Inference, Meaning};
use crate::matches::Arms;
use crate::mismatch::Expected;
use crate::problem::{Context, MatchKind};
use crate::refine::Bound;
use crate::types::{ERROR, PRESENT, Records, STR, Tuples, Type, TypeId};

impl Inference<'_, '_> {
    /// Checks the pattern of a parameter, or of a definition with `value`.
    pub(super) fn irrefutable(
        &mut self,
        pattern: PatternId,
        ty: TypeId,
        kind: MatchKind,
        value: Option<ExprId>,
    ) {
        if let Pattern::Bind(binder) = self.body.patterns[pattern] {
            self.matches.set_pattern_type(pattern, ty);
            return self.define(binder, ty, Meaning::Plain);
        }
        let (first, problems) = (self.bound.len(), self.reporter.len());
        let outer = std::mem::replace(&mut self.refutable, false);
        self.pattern(pattern, ty, Context::Pattern(value));
        if std::mem::replace(&mut self.refutable, outer) {
            let is_checked = !self.reporter.has_errors_since(problems);
            self.matches.add(self.store, Arms::Irrefutable(pattern, kind), ty, is_checked, false);
        }
        let bound = self.take_bound(first);
        bound
            .chunk_by(|left, right| left.binder == right.binder)
            .for_each(|places| self.define_plain(places));
    }

    #[inline]
    pub(super) fn define(&mut self, binder: BinderId, ty: TypeId, meaning: Meaning) {
        self.tables.binders.insert(binder, ty);
        self.tables.meanings.insert(binder, meaning);
    }

    /// The names bound since there were `first`, with the places of each name side by side.
    pub(super) fn take_bound(&mut self, first: usize) -> SmallVec<[Bound; 8]> {
        let mut bound: SmallVec<[Bound; 8]> = self.bound.drain(first..).collect();
        bound.sort_by_key(|bound| bound.binder);
        bound
    }

    /// Gives a name that is not refined one type, in all the alternatives that bind it.
    pub(super) fn define_plain(&mut self, places: &[Bound]) {
        let [first, others @ ..] = places else { return };
        let ty = self.matches.pattern_type(first.pattern);
        self.define(first.binder, ty, Meaning::Plain);
        for other in others {
            let expected = Expected::new(ty, Context::Alternative(first.pattern));
            self.meet_pattern(other.pattern, self.matches.pattern_type(other.pattern), expected);
        }
    }

    fn meet_pattern(&mut self, id: PatternId, found: TypeId, expected: Expected) -> bool {
        let Err(clash) = self.store.unify(found, expected.ty) else { return true };
        let mismatch = self.store.mismatch(found, expected, *clash);
        self.reporter.mismatch(self.store, self.module.spans.pattern(id), mismatch);
        false
    }

    /// Checks a pattern against the type of the value that it is matched with.
    pub(super) fn pattern(&mut self, id: PatternId, ty: TypeId, context: Context) {
        self.matches.set_pattern_type(id, ty);
        ensure_stack(|| self.pattern_parts(id, Expected::new(ty, context)));
    }

    fn pattern_parts(&mut self, id: PatternId, expected: Expected) {
        let Expected { ty, context, .. } = expected;
        let pattern = self.body.patterns[id];
        let span = self.module.spans.pattern(id);
        self.refutable |= matches!(
            pattern,
            Pattern::Number(_) | Pattern::Text(_) | Pattern::Tag { .. } | Pattern::List { .. }
        );
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(binder) => {
                self.bound.push(Bound { binder, pattern: id, has_default: false })
            }
            Pattern::As { pattern, binder } => {
                self.pattern(pattern, ty, context);
                self.bound.push(Bound { binder, pattern: id, has_default: false });
            }
            Pattern::Or(alternatives) => {
                self.body.pattern_lists[alternatives]
                    .iter()
                    .for_each(|&one| self.pattern(one, ty, context));
            }
            Pattern::Number(number) => drop(self.number(number, span, Some(expected))),
            Pattern::Text(_) => drop(self.meet_pattern(id, STR, expected)),
            Pattern::Tag { name, payloads } => self.tag_pattern(id, name, payloads, expected),
            Pattern::Unwrap { opaque, pattern } => {
                let (opaque, wrapped) = self.converter().instantiate_opaque(opaque);
                self.meet_pattern(id, opaque, expected);
                self.pattern(pattern, wrapped, context);
            }
            Pattern::Tuple(elements) => {
                let mut ty = ty;
                for (index, &element) in self.body.pattern_lists[elements].iter().enumerate() {
                    let name = self.store.element_name(index);
                    let value =
                        self.require_field::<Tuples>(ty, name, PRESENT, span, Context::Destructure);
                    ty = if value == ERROR { ERROR } else { ty };
                    self.pattern(element, value, context);
                }
            }
            Pattern::Record(fields) => self.record_pattern(id, fields, expected),
            Pattern::List { items, rest } => self.list_pattern(id, items, rest, expected),
            Pattern::Error => self.give_up(Some(expected)),
            unknown => unreachable!("no rule checks the pattern {unknown:?}"),
        }
    }

    fn tag_pattern(
        &mut self,
        id: PatternId,
        name: Name,
        payloads: Slice<PatternId>,
        expected: Expected,
    ) {
        let span = self.module.spans.pattern(id);
        // Whatever is on its way here must arrive first, so that it is known which tags the
        // patterns add, and a missing case does not look like a mismatch once the union closes.
        self.propagate();
        self.flows.force_into(self.store, expected.ty);
        self.propagate();
        let types = self.require_tag(expected.ty, name, payloads.len(), span, TagUse::Pattern);
        let payloads = &self.body.pattern_lists[payloads];
        if types.is_none() {
            let unknown: SmallVec<[TypeId; 4]> = payloads.iter().map(|_| self.fresh()).collect();
            let found = self.open_union(name, &unknown, span);
            self.meet_pattern(id, found, expected);
        }
        for (index, &payload) in payloads.iter().enumerate() {
            let ty = types.map_or(ERROR, |types| self.store.lists[types.at(index)]);
            self.pattern(payload, ty, expected.context);
        }
    }

    fn record_pattern(&mut self, id: PatternId, fields: Slice<FieldPattern>, expected: Expected) {
        let (mut ty, span) = (expected.ty, self.module.spans.pattern(id));
        if fields.is_empty()
            && !matches!(self.store.shape(ty), Type::Record { .. } | Type::EmptyRecord)
        {
            let rest = self.fresh();
            let any_record = self.store.add_row::<Records>(&mut [], rest);
            self.meet_pattern(id, any_record, expected);
        }
        for &FieldPattern { name, pattern, default } in &self.body.field_patterns[fields] {
            let presence = if default.is_some() { self.fresh() } else { PRESENT };
            let value =
                self.require_field::<Records>(ty, name, presence, span, Context::Destructure);
            ty = if value == ERROR { ERROR } else { ty };
            if let Some(default) = default {
                self.check(default, value, Context::Default);
            }
            let first = self.bound.len();
            self.pattern(pattern, value, expected.context);
            if default.is_some() {
                self.bound[first..].iter_mut().for_each(|bound| bound.has_default = true);
            }
        }
    }

    fn list_pattern(
        &mut self,
        id: PatternId,
        items: Slice<PatternId>,
        rest: Option<ListRest>,
        expected: Expected,
    ) {
        let (list, element) = if let Type::List(element) = self.store.shape(expected.ty) {
            (expected.ty, element)
        } else {
            let element = self.fresh();
            let list = self.store.add(Type::List(element));
            if self.meet_pattern(id, list, expected) { (list, element) } else { (ERROR, ERROR) }
        };
        self.body.pattern_lists[items]
            .iter()
            .for_each(|&item| self.pattern(item, element, expected.context));
        if let Some(rest) = rest {
            self.pattern(rest.pattern, list, expected.context);
        }
    }
}
