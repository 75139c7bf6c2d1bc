//! What a conversion does, as data.

use std::fmt;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::ground::Ground;

/// The kinds of conversion, from the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ConversionKind {
    /// The types are equal.
    Identity,
    /// Every value that can arrive has the same bytes in both types.
    Reinterpret,
    /// The size and the places of the parts stay, and additions or tables change tag numbers.
    Retag,
    /// Payloads or fields move.
    Repack,
}

impl fmt::Display for ConversionKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Identity => "identity",
            Self::Reinterpret => "reinterpret",
            Self::Retag => "retag",
            Self::Repack => "repack",
        })
    }
}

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
#[derive(Default)]
pub(crate) struct Plans {
    pub(super) known: FxHashMap<Route, Rc<Plan>>,
    /// The routes whose plans wait for those of their members.
    pub(super) open: FxHashSet<Route>,
}

/// How to convert along a route.
pub(crate) struct Plan {
    pub(crate) kind: ConversionKind,
    pub(super) method: Method,
    /// The tags that can get there, in order. An identity, a record and a tuple list none.
    pub(super) moves: Vec<Move>,
    pub(super) agreement: Agreement,
}

/// What becomes of one tag.
pub(crate) struct Move {
    /// The tag's position in the narrowed type.
    pub(crate) position: usize,
    /// Its variant in the old layout.
    pub(super) source: u32,
    /// Its variant in the new layout.
    pub(super) target: u32,
    pub(crate) payloads: SmallVec<[Route; 2]>,
}

pub(super) enum Method {
    /// No value takes this route.
    Impossible,
    Reinterpret,
    /// The payloads stay, and the discriminant is overwritten.
    Retag,
    /// The bits of one packed union index a table of those of another.
    Table(Vec<(u32, u32)>),
    /// The payloads are read, converted, and put in a new value.
    Rebuild,
    /// The fields are read, converted along these routes, and put in a new record or tuple.
    Fields(Vec<Route>),
}

impl Plan {
    pub(super) fn whole(kind: ConversionKind, method: Method) -> Rc<Self> {
        Rc::new(Self { kind, method, moves: Vec::new(), agreement: Agreement::Bits })
    }

    pub(super) fn impossible() -> Rc<Self> {
        Self::whole(ConversionKind::Reinterpret, Method::Impossible)
    }

    pub(super) fn is_possible(&self) -> bool {
        !matches!(self.method, Method::Impossible)
    }
}

/// How far the bytes of every value that takes a route are right as they stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Agreement {
    None,
    /// All that the new type reads is there. Other bytes may hold anything.
    Bytes,
    /// Both types are packed, and the value is the same integer in each.
    Bits,
}
