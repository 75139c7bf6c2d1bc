//! Compares the two layouts of a conversion, to see how much of a value is right already.
//!
//! From `[Err [Io, Net], Ok U64]` to `[Err [Io, Net, Parse], Ok U64]`, the inner tag is at byte 0
//! and the outer at byte 8 in both, and no number changes. All the bytes agree.

use super::{Move, Route};
use crate::context::Context;
use crate::ground::Ground;
use crate::layout::{Field, Shape, Union};

/// How far the bytes of every value that takes a route are right as they stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Agreement {
    None,
    /// All that the new type reads is there. Other bytes may hold anything.
    Bytes,
    /// Both types are packed, and the value is the same integer in each.
    Bits,
}

impl Context<'_> {
    /// Whether the payloads of all moves can stay where they are, and how far whole values agree.
    pub(super) fn overlap(&self, route: Route, moves: &[Move]) -> (bool, Agreement) {
        let least = if self.size(route.to) == 0 { Agreement::Bytes } else { Agreement::None };
        match self.in_place(route) {
            Some((source, target))
                if moves.iter().all(|tag| self.payloads_stay(source, target, tag)) =>
            {
                (true, Self::agreement(source, target, moves).max(least))
            }
            _ => (false, least),
        }
    }

    /// The layout of a type, if it is a union that is not behind a pointer.
    pub(super) fn union_in_place(&self, ground: Ground) -> Option<&Union> {
        match &self.program.layouts[self.representations[&ground].layout].shape {
            Shape::Union(union) => Some(union),
            _ => None,
        }
    }

    /// The two ends of a route, if both are bit fields or both are bytes.
    pub(super) fn in_place(&self, route: Route) -> Option<(&Union, &Union)> {
        let (source, target) = (self.union_in_place(route.from)?, self.union_in_place(route.to)?);
        (source.is_packed == target.is_packed).then_some((source, target))
    }

    pub(super) fn size(&self, ground: Ground) -> u32 {
        self.program.layouts[self.representations[&ground].layout].size
    }

    /// The field of each payload of a tag, in the old layout and in the new.
    pub(super) fn fields_of<'u>(
        source: &'u Union,
        target: &'u Union,
        tag: &'u Move,
    ) -> impl Iterator<Item = (Route, Field, Field)> {
        let fields =
            source.variants[tag.source as usize].iter().zip(&target.variants[tag.target as usize]);
        tag.payloads.iter().zip(fields).map(|(&route, (&old, &new))| (route, old, new))
    }

    /// Whether the payloads of a tag are where and what the new type needs.
    fn payloads_stay(&self, source: &Union, target: &Union, tag: &Move) -> bool {
        let needed = if target.is_packed { Agreement::Bits } else { Agreement::Bytes };
        Self::fields_of(source, target, tag).all(|(route, old, new)| {
            // A packed union is read as a whole, so it may not reach past the bytes that were written.
            let is_packed = self.union_in_place(route.to).is_some_and(|union| union.is_packed);
            let fits =
                target.is_packed || !is_packed || self.size(route.to) <= self.size(route.from);
            let is_placed = old.bit_offset == new.bit_offset || self.size(route.to) == 0;
            self.plans[&route].agreement >= needed && is_placed && fits
        })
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
}
