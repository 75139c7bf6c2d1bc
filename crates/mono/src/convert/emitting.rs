//! Emits the instructions of a conversion.
//!
//! Tags whose payloads need the same moves are rebuilt by one piece of code, as if they all were
//! the first of them, and the right discriminant is written last. So `[A U128, B U8, C U8]` gets to
//! `[B U8, C U8]` with no branch.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;

use super::{Method, Move, Route};
use crate::emit::Emitter;
use crate::ir::{Binary, Managed, Operation, Unary, Value, Values};
use crate::layout::LayoutId;

/// The most cases that a switch tests one by one. With more it jumps through a table, and then a
/// tag is quickest with code of its own.
const FEW_CASES: usize = 2;
/// The number of like tags from which they share their code anyway, to keep it small.
const MANY_TAGS: usize = 32;
/// How many tags are renumbered for the cost of lowering an expression.
const TAGS_PER_EXPRESSION: usize = 16;

impl Emitter<'_, '_> {
    /// A value of `route.from` as one of `route.to`.
    pub(crate) fn convert(&mut self, value: Value, route: Route) -> Value {
        let (plan, layout) = (self.context.plan(route), self.context.layout(route.to));
        self.context.spend(1 + plan.moves.len() / TAGS_PER_EXPRESSION);
        match &plan.method {
            _ if self.context.exceeded().is_some() => self.builder.unreachable(layout),
            Method::Impossible => self.builder.unreachable(layout),
            Method::Reinterpret => self.reinterpret(value, layout),
            Method::Retag => {
                let number = self.new_discriminant(value, plan.moves.iter());
                self.builder.emit(Operation::Retag, &[value, number], layout)
            }
            Method::Table(pairs) => self.look_up_packed(value, route, pairs),
            Method::Rebuild => ensure_stack(|| self.rebuild(value, route, &plan.moves)),
        }
    }

    /// The new discriminant of a union that is one of some tags.
    fn new_discriminant<'m>(
        &mut self,
        union: Value,
        moves: impl Iterator<Item = &'m Move>,
    ) -> Value {
        let pairs: Vec<_> = moves.map(|tag| (tag.source, tag.target)).collect();
        self.renumber(&pairs, LayoutId::U32, |this| this.discriminant(union))
    }

    fn look_up_packed(&mut self, value: Value, route: Route, pairs: &[(u32, u32)]) -> Value {
        let integer = self.context.packed_integer(route.to).expect("a table gives some bits");
        let bits = self.renumber(pairs, integer, |this| {
            let bits = this.reinterpret(value, LayoutId::U8);
            this.builder.emit(Unary::Convert, &[bits], LayoutId::U32)
        });
        let layout = self.context.layout(route.to);
        self.reinterpret(bits, layout)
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
            return self.builder.number(first_new.into(), layout);
        }
        let (mut number, difference) = (old(self), first_new.wrapping_sub(first_old));
        if pairs.iter().any(|&(old, new)| new.wrapping_sub(old) != difference) {
            let last = pairs.iter().map(|&(old, _)| old).fold(0, u32::max);
            let mut table = vec![0; last as usize + 1];
            pairs.iter().for_each(|&(old, new)| table[old as usize] = new);
            return self.builder.emit(Managed::Lookup(table.into()), &[number], layout);
        }
        if difference != 0 {
            let difference = self.builder.number(difference.into(), LayoutId::U32);
            number = self.builder.binary(Binary::AddWrapping, number, difference);
        }
        if layout == LayoutId::U32 {
            number
        } else {
            self.builder.emit(Unary::Convert, &[number], layout)
        }
    }

    /// Switches on the tags that have code of their own. The default is for those that share
    /// theirs.
    fn rebuild(&mut self, value: Value, route: Route, moves: &[Move]) -> Value {
        let (shared, single) = self.share(route, moves);
        if single.is_empty() {
            return self.rebuild_tags(value, route, &shared);
        }
        let layout = self.context.layout(route.to);
        let (join, default) = (self.builder.block(&[layout]), self.builder.block(&[]));
        let blocks: Vec<_> = single.iter().map(|_| self.builder.block(&[])).collect();
        let cases = single.iter().map(|tag| tag.source.into()).zip(blocks.iter().copied());
        self.builder.switch(value, cases.collect(), Some(default));
        for (tags, block) in single.chunks(1).zip(blocks).chain([(&shared[..], default)]) {
            self.builder.enter(block);
            let rebuilt = self.rebuild_tags(value, route, tags);
            self.builder.jump(join, &[rebuilt]);
        }
        self.builder.enter(join);
        self.builder.parameters(join)[0]
    }

    /// Splits moves into one or more that share their code, and the rest.
    fn share<'m>(&mut self, route: Route, moves: &'m [Move]) -> (Vec<&'m Move>, Vec<&'m Move>) {
        let mut groups: FxHashMap<SmallVec<[Step; 2]>, Vec<&Move>> = FxHashMap::default();
        // The discriminant of a counted cell cannot be overwritten.
        let can_retag_old = self.context.union_in_place(route.from).is_some();
        let can_retag_new = self.context.union_in_place(route.to).is_some();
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
            Step::Copy(self.context.layout(route.from))
        } else {
            Step::Convert(route)
        }
    }

    /// Rebuilds a value that is one of some tags whose payloads need the same moves.
    fn rebuild_tags(&mut self, value: Value, route: Route, tags: &[&Move]) -> Value {
        let (first, layout) = (tags[0], self.context.layout(route.to));
        self.context.spend(1 + first.payloads.len());
        let number = (tags.len() > 1).then(|| self.new_discriminant(value, tags.iter().copied()));
        let mut source = value;
        if number.is_some() && !first.payloads.is_empty() {
            let variant = self.builder.number(first.source.into(), LayoutId::U32);
            source = self.emit(Operation::Retag, &[value, variant], route.from);
        }
        let payload = |(index, &route): (usize, &Route)| {
            let payload = self.payload(source, first.source, index, route.from);
            self.convert(payload, route)
        };
        let payloads: Values = first.payloads.iter().enumerate().map(payload).collect();
        let rebuilt = self.builder.emit(Operation::Tag(first.target), &payloads, layout);
        number.map_or(rebuilt, |number| {
            self.builder.emit(Operation::Retag, &[rebuilt, number], layout)
        })
    }
}

/// What is done to one payload.
#[derive(PartialEq, Eq, Hash)]
enum Step {
    Copy(LayoutId),
    Convert(Route),
}
