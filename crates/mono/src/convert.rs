//! Plans the conversion of a refined name, from the type that was matched to the type at a use.
//!
//! | from | narrowed to | used as | kind |
//! |---|---|---|---|
//! | `[A, B, C]` | `[B, C]` | `[A, B, C]` | identity |
//! | `[A, B, C]` | `[A, B]` | `[A, B]` | reinterpret: `A` is 0 and `B` is 1 in both |
//! | `[A, B, C]` | `[B, C]` | `[B, C]` | retag: subtract 1 |
//! | `[A U128, B U8, C U8]` | `[B U8, C U8]` | `[B U8, C U8]` | repack: move a byte, subtract 1 |
//!
//! A plan is made once for a [`Route`], from the plans of its payloads, and [`emitting`] follows
//! it.
//!
//! Invariant: a plan looks at the tags of the narrowed type alone, and stops at a payload whose
//! type stays the same. A recursive type that was not narrowed stays the same, so no conversion
//! walks a structure.

mod emitting;
mod overlap;
mod tables;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;

use self::overlap::{Agreement, Overlap};
use crate::ConversionKind;
use crate::context::Context;
use crate::ground::Ground;

/// The three types of a conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Route {
    /// The type that the value has.
    pub(crate) from: Ground,
    /// The part of it that the value is known to be in.
    pub(crate) narrowed: Ground,
    /// The type that it is needed at.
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
    /// Its variant in the old layout.
    source: u32,
    /// Its variant in the new layout.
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
        // All three are laid out here, so that the rest of planning can take that for granted.
        let [from, _, to] =
            [route.from, route.narrowed, route.to].map(|ground| self.layout(ground));
        let are_unions = self.grounds().is_union(route.from) && self.grounds().is_union(route.to);
        if route.from == route.to || (from == to && !are_unions) {
            return Plan::whole(ConversionKind::Identity, Method::Reinterpret);
        }
        let moves = if are_unions { self.moves(route) } else { Vec::new() };
        if moves.is_empty() || self.exceeded().is_some() {
            return Plan::whole(ConversionKind::Reinterpret, Method::Impossible);
        }
        let same_size = self.keeps_size(route);
        let Overlap { payloads_stay, agreement } = self.overlap(route, &moves);
        let (kind, method) = match agreement {
            Agreement::Bytes | Agreement::Bits if same_size => {
                (ConversionKind::Reinterpret, Method::Reinterpret)
            }
            _ if payloads_stay && same_size => (ConversionKind::Retag, Method::Retag),
            _ => self.tabulate(route, &moves).unwrap_or((ConversionKind::Repack, Method::Rebuild)),
        };
        Rc::new(Plan { kind, method, moves, agreement })
    }

    /// The tags that can take a route between two unions.
    pub(crate) fn moves(&mut self, route: Route) -> Vec<Move> {
        let width = self.grounds().width(route.narrowed);
        self.typing.grounds.spend(width);
        (0..width).filter_map(|position| self.move_of(route, position)).collect()
    }

    /// What becomes of a tag of the narrowed type, unless no value of it can take the route.
    fn move_of(&mut self, route: Route, position: usize) -> Option<Move> {
        let grounds = self.grounds();
        let name = grounds.label(route.narrowed, position);
        let source = grounds.position(route.from, name)?;
        let target = grounds.position(route.to, name)?;
        let old = grounds.members(route.from, source);
        let new = grounds.members(route.to, target);
        let payloads: SmallVec<[Route; 2]> = (old.iter().zip(new))
            .zip(grounds.members(route.narrowed, position))
            .map(|((&from, &to), &narrowed)| Route { from, narrowed, to })
            .collect();
        if old.len() != payloads.len() || new.len() != payloads.len() {
            return None;
        }
        self.variant(route.narrowed, position)?;
        let source = self.variant(route.from, source)?;
        let target = self.variant(route.to, target)?;
        let is_possible = payloads.iter().all(|&payload| self.plan(payload).is_possible());
        is_possible.then_some(Move { position, source, target, payloads })
    }
}
