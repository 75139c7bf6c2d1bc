//! The solver's types, as `whittle-exhaustiveness` sees them.

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;
use whittle_base::Name;
use whittle_exhaustiveness as exhaustiveness;
use whittle_exhaustiveness::{Members, Shape};

use crate::types::{Field, Level, PRESENT, Records, RowKind, Tuples, Type, TypeId, Types, Unions};

/// A flexible tail that an answer depends on.
#[derive(Clone, Copy)]
pub(crate) struct Watched {
    pub(crate) tail: TypeId,
    /// Whether values could arrive in it at the time.
    pub(crate) live: bool,
}

pub(crate) type WatchList = SmallVec<[Watched; 2]>;

/// The open unions that are taken to hold tags which they do not list.
#[derive(Clone, Copy)]
pub(crate) enum Rests<'a> {
    All,
    /// Those with live tails, which all up to the level `outer` are, `except` for some.
    Live {
        outer: Level,
        except: &'a [TypeId],
    },
    /// Those with live tails, and those that have no tags yet but are `awaited` by some.
    Coming {
        outer: Level,
        is_awaited: &'a dyn Fn(&Types, TypeId) -> bool,
    },
}

impl Rests<'_> {
    pub(crate) fn live(outer: Level) -> Self {
        Self::Live { outer, except: &[] }
    }
}

/// Answers the questions of one analysis, and notes what the answers depend on.
pub(crate) struct Host<'a> {
    pub(super) types: &'a Types,
    rests: Rests<'a>,
    /// The opaque types that patterns look into, each with what it wraps.
    pub(super) opaques: Vec<(TypeId, TypeId)>,
    pub(crate) tails: RefCell<WatchList>,
    pub(super) broken: Cell<bool>,
}

impl<'a> Host<'a> {
    pub(super) fn new(types: &'a Types, rests: Rests<'a>) -> Self {
        Self {
            types,
            rests,
            opaques: Vec::new(),
            tails: RefCell::default(),
            broken: Cell::new(false),
        }
    }

    /// What an opaque type wraps, if a pattern looks into it.
    pub(super) fn wrapped(&self, opaque: TypeId) -> Option<TypeId> {
        self.opaques
            .iter()
            .find(|&&(known, _)| self.types.same(known, opaque))
            .map(|&(_, wrapped)| wrapped)
    }

    fn is_open(&self, tail: TypeId) -> bool {
        let Type::Variable(variable) = self.types.nodes[tail] else {
            self.broken.set(self.broken.get() || tail != Unions::EMPTY);
            return false;
        };
        let (live, is_awaited) = match self.rests {
            Rests::All => (true, false),
            Rests::Live { outer, except } => {
                (self.types.is_live(tail, outer) && !except.contains(&tail), false)
            }
            Rests::Coming { outer, is_awaited } => {
                (self.types.is_live(tail, outer), is_awaited(self.types, tail))
            }
        };
        if !variable.is_rigid() {
            self.tails.borrow_mut().push(Watched { tail, live });
        }
        live || is_awaited
    }

    fn product<Kind: RowKind<Entry = Field>>(
        &self,
        ty: TypeId,
        members: &mut Members<Name, TypeId>,
    ) -> Shape<TypeId> {
        for field in self.types.row::<Kind>(ty).entries {
            if self.types.real(field.presence) == PRESENT {
                members.field(field.name, self.types.real(field.value));
            }
        }
        Shape::Product
    }
}

impl exhaustiveness::Types for Host<'_> {
    type Ty = TypeId;
    type Label = Name;

    fn shape(&self, ty: TypeId, members: &mut Members<Name, TypeId>) -> Shape<TypeId> {
        let real = |&ty: &TypeId| self.types.real(ty);
        match self.types.nodes[ty] {
            Type::Union { .. } | Type::EmptyUnion => {
                let row = self.types.row::<Unions>(ty);
                for tag in &row.entries {
                    members.tag(tag.name, self.types.list(tag.payloads).iter().map(real));
                }
                Shape::Union { open: self.is_open(row.tail) }
            }
            Type::Record { .. } | Type::EmptyRecord => self.product::<Records>(ty, members),
            Type::Tuple { .. } => self.product::<Tuples>(ty, members),
            Type::List(element) => Shape::List(real(&element)),
            Type::Opaque { opaque, .. } => self.wrapped(ty).map_or(Shape::Other, |wrapped| {
                members.field(self.types.opaque(opaque).name, real(&wrapped));
                Shape::Product
            }),
            Type::Variable(_)
            | Type::Link(_)
            | Type::Error
            | Type::Alias { .. }
            | Type::Bool
            | Type::Str
            | Type::Box(_)
            | Type::Num(_)
            | Type::Integer(_)
            | Type::Fraction(_)
            | Type::Precision(_)
            | Type::Function { .. }
            | Type::Pure
            | Type::Effectful
            | Type::EmptyTuple
            | Type::Present
            | Type::Absent => Shape::Other,
        }
    }

    fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.types.same(left, right)
    }
}
