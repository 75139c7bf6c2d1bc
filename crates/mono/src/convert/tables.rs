//! Converts a small packed union, with all that is nested in it, by one look-up.
//!
//! `[P [B, C], Q]` has the values 0, 1 and 2. In `[O, P [A, B, C], Q]` they are 5, 6 and 8.

use whittle_base::ensure_stack;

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
        same_size: bool,
    ) -> Option<(ConversionKind, Method)> {
        let (source, target) = self.in_place(route).filter(|(source, _)| source.is_packed)?;
        let bits = |ground| self.program.layouts[self.representations[&ground].layout].bits;
        let has_payloads = moves.iter().any(|tag| !tag.payloads.is_empty());
        if !has_payloads
            || !(1..=TABLE_BITS).contains(&bits(route.from))
            || !(1..=32).contains(&bits(route.to))
        {
            return None;
        }
        let pairs = self.packed_pairs(source, target, moves);
        let mut fields = moves.iter().flat_map(|tag| Self::fields_of(source, target, tag));
        let same_places = fields
            .all(|(route, old, new)| old.bit_offset == new.bit_offset || self.size(route.to) == 0);
        Some(match same_size {
            true if pairs.iter().all(|(old, new)| old == new) => {
                (ConversionKind::Reinterpret, Method::Reinterpret)
            }
            true if same_places => (ConversionKind::Retag, Method::Table(pairs)),
            _ => (ConversionKind::Repack, Method::Table(pairs)),
        })
    }

    /// Each value that some moves convert, as bits before and after.
    fn packed_pairs(&self, source: &Union, target: &Union, moves: &[Move]) -> Vec<(u32, u32)> {
        let shifted = |bits: u32, offset| bits.unbounded_shl(offset);
        let pairs = |tag: &Move| {
            let start = (
                shifted(tag.source, source.discriminant.offset),
                shifted(tag.target, target.discriminant.offset),
            );
            Self::fields_of(source, target, tag).fold(vec![start], |pairs, (route, old, new)| {
                let inner = ensure_stack(|| self.payload_pairs(route));
                let with = |(before, after): (u32, u32)| {
                    inner.iter().map(move |&(from, to)| {
                        (
                            before | shifted(from, old.bit_offset),
                            after | shifted(to, new.bit_offset),
                        )
                    })
                };
                pairs.into_iter().flat_map(with).collect()
            })
        };
        moves.iter().flat_map(pairs).collect()
    }

    fn payload_pairs(&self, route: Route) -> Vec<(u32, u32)> {
        let plan = &self.plans[&route];
        match self.in_place(route) {
            Some((source, target)) if !plan.moves.is_empty() => {
                self.packed_pairs(source, target, &plan.moves)
            }
            _ => {
                let bits = self.program.layouts[self.representations[&route.from].layout].bits;
                (0..1 << bits).map(|value| (value, value)).collect()
            }
        }
    }
}
