//! The solver's types, as `whittle-exhaustiveness` sees them.

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;
use whittle_base::Name;
use whittle_exhaustiveness::{self as exhaustiveness, Members, Shape};

use crate::store::{Level, PRESENT, Records, RowKind, Tuples, Unions};
use crate::{Field, Type, TypeId, Types};

/// A flexible tail that an answer depends on.
#[derive(Clone, Copy)]
pub(crate) struct Watched {
    pub(super) tail: TypeId,
    /// Whether values could arrive in it at the time.
    pub(super) live: bool,
}

pub(crate) type WatchList = SmallVec<[Watched; 2]>;

/// Answers the questions of one analysis, and notes what the answers depend on.
pub(crate) struct Host<'a> {
    pub(super) types: &'a Types,
    /// The level up to which flexible tails are live. With `None`, all are.
    outer: Option<Level>,
    /// The opaque types that patterns look into, each with what it wraps.
    pub(super) opaques: Vec<(TypeId, TypeId)>,
    pub(super) tails: RefCell<WatchList>,
    pub(super) broken: Cell<bool>,
}

impl<'a> Host<'a> {
    pub(super) fn new(types: &'a Types, outer: Option<Level>) -> Self {
        Self {
            types,
            outer,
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
        let live = self.outer.is_none_or(|outer| self.types.is_live(tail, outer));
        if !variable.is_rigid() {
            self.tails.borrow_mut().push(Watched { tail, live });
        }
        live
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
            _ => Shape::Other,
        }
    }

    fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.types.same(left, right)
    }
}
