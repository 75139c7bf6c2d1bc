//! Compares the two layouts of a conversion, to see how much of a value is right already.
//!
//! From `[Err [Io, Net], Ok U64]` to `[Err [Io, Net, Parse], Ok U64]`, the inner tag is at byte 0
//! and the outer at byte 8 in both, and no number changes. All the bytes agree.
//!
//! A small packed union is compared value by value, and converts by one look-up with all that is
//! nested in it. `[P [B, C], Q]` has the values 0, 1 and 2. In `[O, P [A, B, C], Q]` they are 5, 6
//! and 8.

use whittle_base::ensure_stack;
use whittle_ir::layout::{Field, Union};

use super::plan::{Agreement, ConversionKind, Method, Move, Plans, Route};
use crate::represent::Representations;

/// The most bits that a packed union may have for a table to list all its values.
const TABLE_BITS: u32 = 8;

/// A payload of a tag or a field of a record, with its place in the old layout and in the new.
struct Member {
    route: Route,
    old: Field,
    new: Field,
}

impl Move {
    fn placed_payloads(&self, source: &Union, target: &Union) -> impl Iterator<Item = Member> {
        let old = source.variants[self.source as usize].iter();
        let fields = old.zip(&target.variants[self.target as usize]);
        self.payloads.iter().zip(fields).map(|(&route, (&old, &new))| Member { route, old, new })
    }
}

/// What a conversion can leave as it is.
pub(super) struct Overlap {
    /// Whether the payloads of every tag can stay where they are.
    pub(super) payloads_stay: bool,
    pub(super) agreement: Agreement,
}

/// The layouts of a route's types, and the plans of its members, which all exist already.
pub(super) struct Comparer<'c> {
    pub(super) representations: &'c Representations,
    pub(super) plans: &'c Plans,
}

impl Comparer<'_> {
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
        let is_in_place = self.representations.union_in_place(route.from).is_some();
        let mut payloads = moves.iter().flat_map(|tag| &tag.payloads);
        self.representations.known_layout(route.to).size == 0
            && payloads.all(|payload| {
                is_in_place && self.plans.known[payload].agreement >= Agreement::Bytes
            })
    }

    /// Whether the two ends of a route take as many bytes.
    pub(super) fn keeps_size(&self, route: Route) -> bool {
        self.representations.known_layout(route.from).size
            == self.representations.known_layout(route.to).size
    }

    /// Whether a member is where the new type has it, or takes no room there.
    fn keeps_place(&self, member: &Member) -> bool {
        member.old.bit_offset == member.new.bit_offset
            || self.representations.known_layout(member.route.to).size == 0
    }

    /// The two ends of a route, if both are bit fields or both are bytes.
    fn in_place(&self, route: Route) -> Option<(&Union, &Union)> {
        let (source, target) = (
            self.representations.union_in_place(route.from)?,
            self.representations.union_in_place(route.to)?,
        );
        (source.is_packed == target.is_packed).then_some((source, target))
    }

    /// Whether the payloads of a tag are where and what the new type needs.
    fn payloads_stay(&self, source: &Union, target: &Union, tag: &Move) -> bool {
        tag.placed_payloads(source, target).all(|payload| self.stays(&payload, target.is_packed))
    }

    /// Whether a member is where and what the new type needs, as a bit field or else as bytes.
    fn stays(&self, member: &Member, is_bit_field: bool) -> bool {
        let needed = if is_bit_field { Agreement::Bits } else { Agreement::Bytes };
        let size = |ground| self.representations.known_layout(ground).size;
        let Route { from, to, .. } = member.route;
        // A packed union is read as a whole, so it may not reach past the bytes that were written.
        let is_packed = self.representations.union_in_place(to).is_some_and(|it| it.is_packed);
        let overruns = is_packed && !is_bit_field && size(to) > size(from);
        self.plans.known[&member.route].agreement >= needed && self.keeps_place(member) && !overruns
    }

    /// The kind of a conversion between records or tuples, and how far their bytes agree.
    pub(super) fn compare_fields(
        &self,
        route: Route,
        fields: &[Route],
    ) -> (ConversionKind, Agreement) {
        let representations = self.representations;
        let [old, new] = [route.from, route.to]
            .map(|ground| representations.layouts().fields(representations[ground].layout));
        let mut changed = (fields.iter().zip(old.iter().zip(new)))
            .map(|(&route, (&old, &new))| Member { route, old, new })
            .filter(|field| !self.stays(field, false))
            .peekable();
        let is_retagged = |field: Member| {
            self.plans.known[&field.route].kind == ConversionKind::Retag && self.keeps_place(&field)
        };
        let (all_stay, same_size) = (changed.peek().is_none(), self.keeps_size(route));
        let kind = match same_size {
            true if all_stay => ConversionKind::Reinterpret,
            true if changed.all(is_retagged) => ConversionKind::Retag,
            _ => ConversionKind::Repack,
        };
        // A record that takes no room may be part of a packed union.
        let agreement = match all_stay {
            true if same_size && representations.known_layout(route.to).size == 0 => {
                Agreement::Bits
            }
            true => Agreement::Bytes,
            false => Agreement::None,
        };
        (kind, agreement)
    }

    /// A table for small packed unions, where rebuilding would take a branch or nested work.
    pub(super) fn tabulate(
        &self,
        route: Route,
        moves: &[Move],
    ) -> Option<(ConversionKind, Method)> {
        let (source, target) = self.in_place(route).filter(|(source, _)| source.is_packed)?;
        let bits = |ground| self.representations.known_layout(ground).bits;
        let has_payloads = moves.iter().any(|tag| !tag.payloads.is_empty());
        if !has_payloads
            || !(1..=TABLE_BITS).contains(&bits(route.from))
            || !(1..=u32::BITS).contains(&bits(route.to))
        {
            return None;
        }
        let pairs = self.packed_pairs(source, target, moves);
        let mut payloads = moves.iter().flat_map(|tag| tag.placed_payloads(source, target));
        let same_places = payloads.all(|payload| self.keeps_place(&payload));
        Some(match self.keeps_size(route) {
            true if pairs.iter().all(|(old, new)| old == new) => {
                (ConversionKind::Reinterpret, Method::Reinterpret)
            }
            true if same_places => (ConversionKind::Retag, Method::Table(pairs)),
            _ => (ConversionKind::Repack, Method::Table(pairs)),
        })
    }

    /// Each value that some moves convert, as bits before and after.
    fn packed_pairs(&self, source: &Union, target: &Union, moves: &[Move]) -> Vec<(u32, u32)> {
        moves.iter().flat_map(|tag| self.tag_pairs(source, target, tag)).collect()
    }

    /// The same for one tag: its discriminants, with every combination of its payloads' values.
    fn tag_pairs(&self, source: &Union, target: &Union, tag: &Move) -> Vec<(u32, u32)> {
        let before = tag.source.unbounded_shl(source.discriminant.offset);
        let after = tag.target.unbounded_shl(target.discriminant.offset);
        let mut pairs = vec![(before, after)];
        for Member { route, old, new } in tag.placed_payloads(source, target) {
            let inner = ensure_stack(|| self.payload_pairs(route));
            let with_payload = |(before, after): (u32, u32)| {
                inner.iter().map(move |&(from, to)| {
                    let from = from.unbounded_shl(old.bit_offset);
                    let to = to.unbounded_shl(new.bit_offset);
                    (before | from, after | to)
                })
            };
            pairs = pairs.into_iter().flat_map(with_payload).collect();
        }
        pairs
    }

    /// The same for a payload. One with no moves keeps each of its values.
    fn payload_pairs(&self, route: Route) -> Vec<(u32, u32)> {
        let plan = &self.plans.known[&route];
        match self.in_place(route) {
            Some((source, target)) if !plan.moves.is_empty() => {
                self.packed_pairs(source, target, &plan.moves)
            }
            _ => {
                let bits = self.representations.known_layout(route.from).bits;
                (0..1 << bits).map(|value| (value, value)).collect()
            }
        }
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
