//! Emits the instructions of a conversion.
//!
//! Tags whose payloads need the same moves are rebuilt by one piece of code, as if they all were
//! the first of them, and the right discriminant is written last. So `[A U128, B U8, C U8]` gets to
//! `[B U8, C U8]` with no branch.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Operation, Unary, Value, Values};

use super::plan::{Method, Move, Plans, Route};
use super::planning::Planner;
use crate::budget::Budget;
use crate::emit::Emitter;

/// The most cases that a switch tests one by one. With more it jumps through a table, and then a
/// tag is quickest with code of its own.
const FEW_CASES: usize = 2;
/// The number of like tags from which they share their code anyway, to keep it small.
const MANY_TAGS: usize = 32;
/// How many tags are renumbered for the cost of lowering an expression.
const TAGS_PER_EXPRESSION: usize = 16;

/// An emitter that makes and follows plans.
pub(crate) struct Converter<'c, 'a> {
    pub(crate) emitter: Emitter<'c, 'a>,
    pub(crate) plans: &'c mut Plans,
    pub(crate) budget: &'c mut Budget,
}

impl Converter<'_, '_> {
    /// A value of `route.from` as one of `route.to`.
    pub(crate) fn convert(&mut self, value: Value, route: Route) -> Value {
        let layout = self.emitter.layout(route.to);
        let Emitter { typing, representations, .. } = &mut self.emitter;
        let mut planner = Planner { plans: self.plans, typing, representations };
        let plan = planner.plan(route);
        self.budget.spend(1 + plan.moves.len() / TAGS_PER_EXPRESSION);
        match &plan.method {
            _ if planner.has_failed() || self.budget.exceeded().is_some() => {
                self.emitter.builder.unreachable(layout)
            }
            Method::Impossible => self.emitter.builder.unreachable(layout),
            Method::Reinterpret => self.emitter.reinterpret(value, layout),
            Method::Retag => {
                let number = self.new_discriminant(value, plan.moves.iter());
                self.emitter.builder.emit(Operation::Retag, &[value, number], layout)
            }
            Method::Table(pairs) => self.look_up_packed(value, route, pairs),
            Method::Rebuild => ensure_stack(|| self.rebuild(value, route, &plan.moves)),
            Method::Fields(fields) => ensure_stack(|| self.rebuild_fields(value, route, fields)),
        }
    }

    fn rebuild_fields(&mut self, value: Value, route: Route, fields: &[Route]) -> Value {
        let convert = |(position, &field): (usize, &Route)| {
            let old = self.emitter.field(value, route.from, position);
            self.convert(old, field)
        };
        let fields: Values = fields.iter().enumerate().map(convert).collect();
        self.emitter.record(&fields, route.to)
    }

    /// The new discriminant of a union that is one of some tags.
    fn new_discriminant<'m>(
        &mut self,
        union: Value,
        moves: impl Iterator<Item = &'m Move>,
    ) -> Value {
        let pairs: Vec<_> = moves.map(|tag| (tag.source, tag.target)).collect();
        self.renumber(&pairs, LayoutId::U32, |this| this.emitter.discriminant(union))
    }

    fn look_up_packed(&mut self, value: Value, route: Route, pairs: &[(u32, u32)]) -> Value {
        let integer = self.emitter.packed_integer(route.to).expect("a table gives some bits");
        let bits = self.renumber(pairs, integer, |this| {
            let bits = this.emitter.reinterpret(value, LayoutId::U8);
            this.emitter.builder.emit(Unary::Convert, &[bits], LayoutId::U32)
        });
        let layout = self.emitter.layout(route.to);
        self.emitter.reinterpret(bits, layout)
    }

    /// What the `U32` that `old` gives is paired with: by a constant, a sum or else a table.
    fn renumber(
        &mut self,
        pairs: &[(u32, u32)],
        layout: LayoutId,
        old: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (first_old, first_new) = pairs[0];
        if pairs.len() == 1 {
            return self.emitter.builder.number(first_new.into(), layout);
        }
        let (mut number, difference) = (old(self), first_new.wrapping_sub(first_old));
        if pairs.iter().any(|&(old, new)| new.wrapping_sub(old) != difference) {
            let last = pairs.iter().map(|&(old, _)| old).fold(0, u32::max);
            let mut table = vec![0; last as usize + 1];
            pairs.iter().for_each(|&(old, new)| table[old as usize] = new);
            return self.emitter.builder.emit(Managed::Lookup(table.into()), &[number], layout);
        }
        if difference != 0 {
            let difference = self.emitter.builder.number(difference.into(), LayoutId::U32);
            number = self.emitter.builder.binary(Binary::AddWrapping, number, difference);
        }
        if layout == LayoutId::U32 {
            number
        } else {
            self.emitter.builder.emit(Unary::Convert, &[number], layout)
        }
    }

    /// Switches on the tags that have code of their own. The default is for those that share
    /// theirs.
    fn rebuild(&mut self, value: Value, route: Route, moves: &[Move]) -> Value {
        let (shared, single) = self.share(route, moves);
        if single.is_empty() {
            return self.rebuild_tags(value, route, &shared);
        }
        let layout = self.emitter.layout(route.to);
        let (join, default) =
            (self.emitter.builder.block(&[layout]), self.emitter.builder.block(&[]));
        let blocks: Vec<_> = single.iter().map(|_| self.emitter.builder.block(&[])).collect();
        let cases = single.iter().map(|tag| tag.source.into()).zip(blocks.iter().copied());
        self.emitter.builder.switch(value, cases.collect(), Some(default));
        for (tags, block) in single.chunks(1).zip(blocks).chain([(&shared[..], default)]) {
            self.emitter.builder.enter(block);
            let rebuilt = self.rebuild_tags(value, route, tags);
            self.emitter.builder.jump(join, &[rebuilt]);
        }
        self.emitter.builder.enter(join);
        self.emitter.builder.parameters(join)[0]
    }

    /// Splits moves into one or more that share their code, and the rest.
    fn share<'m>(&mut self, route: Route, moves: &'m [Move]) -> (Vec<&'m Move>, Vec<&'m Move>) {
        let mut groups: FxHashMap<SmallVec<[Step; 2]>, Vec<&Move>> = FxHashMap::default();
        // The discriminant of a counted cell cannot be overwritten.
        let can_retag_old = self.emitter.representations.union_in_place(route.from).is_some();
        let can_retag_new = self.emitter.representations.union_in_place(route.to).is_some();
        for tag in moves {
            if can_retag_new && (can_retag_old || tag.payloads.is_empty()) {
                let steps = tag.payloads.iter().map(|&payload| self.step(payload)).collect();
                groups.entry(steps).or_default().push(tag);
            }
        }
        let largest = groups.into_values().max_by_key(|group| (group.len(), group[0].source));
        let shared = largest
            .filter(|group| moves.len() - group.len() <= FEW_CASES || group.len() >= MANY_TAGS);
        let shared = shared.unwrap_or_else(|| moves.last().into_iter().collect());
        let is_single =
            |tag: &&Move| shared.binary_search_by_key(&tag.source, |other| other.source).is_err();
        let single = moves.iter().filter(is_single).collect();
        (shared, single)
    }

    fn step(&mut self, route: Route) -> Step {
        if route.from == route.to {
            Step::Copy(self.emitter.layout(route.from))
        } else {
            Step::Convert(route)
        }
    }

    /// Rebuilds a value that is one of some tags whose payloads need the same moves.
    fn rebuild_tags(&mut self, value: Value, route: Route, tags: &[&Move]) -> Value {
        let (first, layout) = (tags[0], self.emitter.layout(route.to));
        self.budget.spend(1 + first.payloads.len());
        let number = (tags.len() > 1).then(|| self.new_discriminant(value, tags.iter().copied()));
        let mut source = value;
        if number.is_some() && !first.payloads.is_empty() {
            let variant = self.emitter.builder.number(first.source.into(), LayoutId::U32);
            source = self.emitter.emit(Operation::Retag, &[value, variant], route.from);
        }
        let payload = |(index, &route): (usize, &Route)| {
            let payload = self.emitter.payload(source, first.source, index, route.from);
            self.convert(payload, route)
        };
        let payloads: Values = first.payloads.iter().enumerate().map(payload).collect();
        let rebuilt = self.emitter.builder.emit(Operation::Tag(first.target), &payloads, layout);
        number.map_or(rebuilt, |number| {
            self.emitter.builder.emit(Operation::Retag, &[rebuilt, number], layout)
        })
    }
}

/// What is done to one payload.
#[derive(PartialEq, Eq, Hash)]
enum Step {
    Copy(LayoutId),
    Convert(Route),
}
