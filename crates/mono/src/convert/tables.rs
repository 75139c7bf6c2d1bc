//! Converts a small packed union, with all that is nested in it, by one look-up.
//!
//! `[P [B, C], Q]` has the values 0, 1 and 2. In `[O, P [A, B, C], Q]` they are 5, 6 and 8.

use whittle_base::ensure_stack;

use super::overlap::Payload;
use super::{Method, Move, Route};
use crate::ConversionKind;
use crate::context::Context;
use crate::layout::Union;

/// The most bits that a packed union may have for a table to list all its values.
const TABLE_BITS: u32 = 8;

impl Context<'_> {
    /// A table for small packed unions, where rebuilding would take a branch or nested work.
    pub(super) fn tabulate(
        &self,
        route: Route,
        moves: &[Move],
    ) -> Option<(ConversionKind, Method)> {
        let (source, target) = self.in_place(route).filter(|(source, _)| source.is_packed)?;
        let bits = |ground| self.known_layout(ground).bits;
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
        for Payload { route, old, new } in tag.placed_payloads(source, target) {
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

    /// The same for a payload. One with no moves keeps its type, and so each of its values.
    fn payload_pairs(&self, route: Route) -> Vec<(u32, u32)> {
        let plan = &self.plans[&route];
        match self.in_place(route) {
            Some((source, target)) if !plan.moves.is_empty() => {
                self.packed_pairs(source, target, &plan.moves)
            }
            _ => {
                let bits = self.known_layout(route.from).bits;
                (0..1 << bits).map(|value| (value, value)).collect()
            }
        }
    }
}
