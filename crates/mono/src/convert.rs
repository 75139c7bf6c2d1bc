//! Plans the conversion of a refined name, from the type that was matched to the type at a use.
//!
//! | from | narrowed to | used as | kind |
//! |---|---|---|---|
//! | `[A, B, C]` | `[B, C]` | `[A, B, C]` | identity |
//! | `[A, B, C]` | `[A, B]` | `[A, B]` | reinterpret: `A` is 0 and `B` is 1 in both |
//! | `[A, B, C]` | `[B, C]` | `[B, C]` | retag: subtract 1 |
//! | `[A U128, B U8, C U8]` | `[B U8, C U8]` | `[B U8, C U8]` | repack: move a byte, subtract 1 |
//!
//! A plan is made once for a [`Route`], from the plans of its payloads, and [`emitting`] follows it.
//!
//! Invariant: a plan looks at the tags of the narrowed type alone, and stops at a payload whose
//! type stays the same. A recursive type that was not narrowed stays the same, so no conversion
//! walks a structure.

mod emitting;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;

use crate::ConversionKind;
use crate::context::Context;
use crate::ground::Ground;
use crate::layout::{Field, Shape, Union};

/// The most bits that a packed union may have for a table to list all its values.
const TABLE_BITS: u32 = 8;

/// The three types of a conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Route {
    /// The type that the value has.
    pub(crate) from: Ground,
    /// The part of it that the value is known to be in.
    pub(crate) narrowed: Ground,
    pub(crate) to: Ground,
}

/// The plans made so far.
pub(crate) type Plans = FxHashMap<Route, Rc<Plan>>;

/// How to convert along a route.
pub(crate) struct Plan {
    pub(crate) kind: ConversionKind,
    method: Method,
    /// The tags that can get there, in order. An identity lists none.
    moves: Vec<Move>,
    agreement: Agreement,
}

/// What becomes of one tag.
pub(crate) struct Move {
    /// The tag's position in the narrowed type.
    pub(crate) position: usize,
    source: u32,
    target: u32,
    pub(crate) payloads: SmallVec<[Route; 2]>,
}

enum Method {
    /// No value takes this route.
    Impossible,
    Reinterpret,
    /// The payloads stay, and the discriminant is overwritten.
    Retag,
    /// The bits of one packed union index a table of those of another.
    Table(Vec<(u32, u32)>),
    /// The payloads are read, converted, and put in a new value.
    Rebuild,
}

/// How far the bytes of every value that takes a route are right as they stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Agreement {
    None,
    /// All that the new type reads is there. Other bytes may hold anything.
    Bytes,
    /// Both types are packed, and the value is the same integer in each.
    Bits,
}

impl Plan {
    fn whole(kind: ConversionKind, method: Method) -> Rc<Self> {
        Rc::new(Self { kind, method, moves: Vec::new(), agreement: Agreement::Bits })
    }

    fn is_possible(&self) -> bool {
        !matches!(self.method, Method::Impossible)
    }
}

impl Context<'_> {
    pub(crate) fn plan(&mut self, route: Route) -> Rc<Plan> {
        if let Some(known) = self.plans.get(&route) {
            return Rc::clone(known);
        }
        // A route that led back to itself would walk a recursive value, which the checker forbids.
        self.plans.insert(route, Plan::whole(ConversionKind::Reinterpret, Method::Impossible));
        let plan = ensure_stack(|| self.make_plan(route));
        self.plans.insert(route, Rc::clone(&plan));
        plan
    }

    fn make_plan(&mut self, route: Route) -> Rc<Plan> {
        let [from, _, to] =
            [route.from, route.narrowed, route.to].map(|ground| self.layout(ground));
        let are_unions = self.grounds().is_union(route.from) && self.grounds().is_union(route.to);
        if route.from == route.to || (from == to && !are_unions) {
            return Plan::whole(ConversionKind::Identity, Method::Reinterpret);
        }
        let moves = if are_unions { self.moves(route) } else { Vec::new() };
        if moves.is_empty() || self.passed().is_some() {
            return Plan::whole(ConversionKind::Reinterpret, Method::Impossible);
        }
        let same_size = self.program.layouts[from].size == self.program.layouts[to].size;
        let (stay, agreement) = match self.in_place(route) {
            Some((source, target)) => {
                let stay = moves.iter().all(|tag| self.payloads_stay(source, target, tag));
                (stay, if stay { Self::agreement(source, target, &moves) } else { Agreement::None })
            }
            None => (false, Agreement::None),
        };
        let agreement = match self.program.layouts[to].size {
            0 => agreement.max(Agreement::Bytes),
            _ => agreement,
        };
        let (kind, method) = match agreement {
            Agreement::Bytes | Agreement::Bits if same_size => {
                (ConversionKind::Reinterpret, Method::Reinterpret)
            }
            _ if stay && same_size => (ConversionKind::Retag, Method::Retag),
            _ => self
                .tabulate(route, &moves, same_size)
                .unwrap_or((ConversionKind::Repack, Method::Rebuild)),
        };
        Rc::new(Plan { kind, method, moves, agreement })
    }

    /// The tags that can take a route between two unions.
    pub(crate) fn moves(&mut self, route: Route) -> Vec<Move> {
        let width = self.grounds().width(route.narrowed);
        self.typing.grounds.steps += width;
        (0..width).filter_map(|position| self.move_of(route, position)).collect()
    }

    fn move_of(&mut self, route: Route, position: usize) -> Option<Move> {
        let grounds = self.grounds();
        let name = grounds.label(route.narrowed, position);
        let (source, target) =
            (grounds.position(route.from, name)?, grounds.position(route.to, name)?);
        let payloads = (grounds.members(route.from, source).iter())
            .zip(grounds.members(route.narrowed, position))
            .zip(grounds.members(route.to, target))
            .map(|((&from, &narrowed), &to)| Route { from, narrowed, to });
        let payloads: SmallVec<[Route; 2]> = payloads.collect();
        let arities =
            [grounds.members(route.from, source).len(), grounds.members(route.to, target).len()];
        self.variant(route.narrowed, position)?;
        let (source, target) = (self.variant(route.from, source)?, self.variant(route.to, target)?);
        (arities == [payloads.len(); 2]
            && payloads.iter().all(|&payload| self.plan(payload).is_possible()))
        .then_some(Move { position, source, target, payloads })
    }

    /// The layout of a type, if it is a union that is not behind a pointer.
    fn union_in_place(&self, ground: Ground) -> Option<&Union> {
        match &self.program.layouts[self.representations[&ground].layout].shape {
            Shape::Union(union) => Some(union),
            _ => None,
        }
    }

    /// The two ends of a route, if both are bit fields or both are bytes.
    fn in_place(&self, route: Route) -> Option<(&Union, &Union)> {
        let (source, target) = (self.union_in_place(route.from)?, self.union_in_place(route.to)?);
        (source.is_packed == target.is_packed).then_some((source, target))
    }

    fn size(&self, ground: Ground) -> u32 {
        self.program.layouts[self.representations[&ground].layout].size
    }

    /// The field of each payload of a tag, in the old layout and in the new.
    fn fields_of<'u>(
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

    /// A table for small packed unions, where rebuilding would take a branch or nested work.
    fn tabulate(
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
