//! Compares the two layouts of a conversion, to see how much of a value is right already.
//!
//! From `[Err [Io, Net], Ok U64]` to `[Err [Io, Net, Parse], Ok U64]`, the inner tag is at byte 0
//! and the outer at byte 8 in both, and no number changes. All the bytes agree.

use super::{Move, Route};
use crate::context::Context;
use crate::layout::{Field, Union};

/// How far the bytes of every value that takes a route are right as they stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Agreement {
    None,
    /// All that the new type reads is there. Other bytes may hold anything.
    Bytes,
    /// Both types are packed, and the value is the same integer in each.
    Bits,
}

/// A payload of a tag, with its field in the old layout and in the new.
pub(super) struct Payload {
    pub(super) route: Route,
    pub(super) old: Field,
    pub(super) new: Field,
}

impl Move {
    pub(super) fn placed_payloads(
        &self,
        source: &Union,
        target: &Union,
    ) -> impl Iterator<Item = Payload> {
        let old = source.variants[self.source as usize].iter();
        let fields = old.zip(&target.variants[self.target as usize]);
        self.payloads.iter().zip(fields).map(|(&route, (&old, &new))| Payload { route, old, new })
    }
}

/// What a conversion can leave as it is.
pub(super) struct Overlap {
    /// Whether the payloads of every tag can stay where they are.
    pub(super) payloads_stay: bool,
    pub(super) agreement: Agreement,
}

impl Context<'_> {
    pub(super) fn overlap(&self, route: Route, moves: &[Move]) -> Overlap {
        let least = if self.can_vanish(route, moves) { Agreement::Bytes } else { Agreement::None };
        match self.in_place(route) {
            Some((source, target))
                if moves.iter().all(|tag| self.payloads_stay(source, target, tag)) =>
            {
                let agreement = agreement(source, target, moves).max(least);
                Overlap { payloads_stay: true, agreement }
            }
            _ => Overlap { payloads_stay: false, agreement: least },
        }
    }

    /// Whether the new type takes no room, and no value owns a cell that would be lost with it.
    fn can_vanish(&self, route: Route, moves: &[Move]) -> bool {
        let is_in_place = self.union_in_place(route.from).is_some();
        let mut payloads = moves.iter().flat_map(|tag| &tag.payloads);
        self.known_layout(route.to).size == 0
            && payloads
                .all(|payload| is_in_place && self.plans[payload].agreement >= Agreement::Bytes)
    }

    /// Whether the two ends of a route take as many bytes.
    pub(super) fn keeps_size(&self, route: Route) -> bool {
        self.known_layout(route.from).size == self.known_layout(route.to).size
    }

    /// Whether a payload is where the new type has it, or takes no room there.
    pub(super) fn keeps_place(&self, payload: &Payload) -> bool {
        payload.old.bit_offset == payload.new.bit_offset
            || self.known_layout(payload.route.to).size == 0
    }

    /// The two ends of a route, if both are bit fields or both are bytes.
    pub(super) fn in_place(&self, route: Route) -> Option<(&Union, &Union)> {
        let (source, target) = (self.union_in_place(route.from)?, self.union_in_place(route.to)?);
        (source.is_packed == target.is_packed).then_some((source, target))
    }

    /// Whether the payloads of a tag are where and what the new type needs.
    fn payloads_stay(&self, source: &Union, target: &Union, tag: &Move) -> bool {
        let needed = if target.is_packed { Agreement::Bits } else { Agreement::Bytes };
        tag.placed_payloads(source, target).all(|payload| {
            let Route { from, to, .. } = payload.route;
            // A packed union is read as a whole, so it may not reach past the bytes that were
            // written.
            let is_packed = self.union_in_place(to).is_some_and(|union| union.is_packed);
            let overruns = is_packed
                && !target.is_packed
                && self.known_layout(to).size > self.known_layout(from).size;
            self.plans[&payload.route].agreement >= needed
                && self.keeps_place(&payload)
                && !overruns
        })
    }
}

/// How far values agree whose payloads all stay.
fn agreement(source: &Union, target: &Union, moves: &[Move]) -> Agreement {
    let (old, new) = (source.discriminant, target.discriminant);
    let shifted = |variant: u32, offset| u128::from(variant) << offset;
    if target.is_packed {
        let is_same =
            |tag: &Move| shifted(tag.source, old.offset) == shifted(tag.target, new.offset);
        return if moves.iter().all(is_same) { Agreement::Bits } else { Agreement::None };
    }
    let is_there = old.offset == new.offset && old.width >= new.width;
    if new.width == 0 || (is_there && moves.iter().all(|tag| tag.source == tag.target)) {
        Agreement::Bytes
    } else {
        Agreement::None
    }
}
