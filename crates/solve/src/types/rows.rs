//! Rows: the tags of a union, or the fields of a record or tuple, and the tail that ends them.
//!
//! A row grows by binding its tail, so `[A]t` becomes the chain `[A]([B]u)`.
//!
//! Invariant: all rows that end in one variable have the same names in front of it, so binding the
//! variable never brings a name twice. The exceptions are narrowed types, which are never unified,
//! and the records and tuples of an annotation such as `{ a : U8 }r, { b : Str }r -> ...`. No value
//! moves from one of those to another, so a field in front can simply hide one behind it.

use smallvec::SmallVec;
use whittle_base::{Name, Pool, Slice};

use super::node::{Field, Tag, Type, TypeId};
use super::predefined::{EMPTY_RECORD, EMPTY_TUPLE, EMPTY_UNION};
use super::table::Types;

/// The three sorts of row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum RowSort {
    Union,
    Record,
    Tuple,
}

/// One of the three kinds of row.
pub(crate) trait RowKind {
    type Entry: Copy;
    /// The tail of a closed row.
    const EMPTY: TypeId;

    fn name(entry: &Self::Entry) -> Name;
    fn pool(types: &Types) -> &Pool<Self::Entry>;
    fn pool_mut(types: &mut Types) -> &mut Pool<Self::Entry>;
    fn node(entries: Slice<Self::Entry>, rest: TypeId) -> Type;
    fn split(node: Type) -> Option<(Slice<Self::Entry>, TypeId)>;
}

macro_rules! row_kind {
    ($kind:ident, $variant:ident, $entry:ty, $entries:ident, $empty:expr) => {
        pub(crate) enum $kind {}

        impl RowKind for $kind {
            type Entry = $entry;
            const EMPTY: TypeId = $empty;

            fn name(entry: &$entry) -> Name {
                entry.name
            }

            fn pool(types: &Types) -> &Pool<$entry> {
                &types.$entries
            }

            fn pool_mut(types: &mut Types) -> &mut Pool<$entry> {
                &mut types.$entries
            }

            fn node($entries: Slice<$entry>, rest: TypeId) -> Type {
                Type::$variant { $entries, rest }
            }

            fn split(node: Type) -> Option<(Slice<$entry>, TypeId)> {
                match node {
                    Type::$variant { $entries, rest } => Some(($entries, rest)),
                    _ => None,
                }
            }
        }
    };
}

row_kind!(Unions, Union, Tag, tags, EMPTY_UNION);
row_kind!(Records, Record, Field, fields, EMPTY_RECORD);
row_kind!(Tuples, Tuple, Field, fields, EMPTY_TUPLE);

pub(crate) type Entries<Kind> = SmallVec<[<Kind as RowKind>::Entry; 8]>;

/// A whole row.
pub(crate) struct Row<Kind: RowKind> {
    /// Ordered by name.
    pub(crate) entries: Entries<Kind>,
    /// A variable, the empty row, or an error.
    pub(crate) tail: TypeId,
}

impl<Kind: RowKind> Row<Kind> {
    pub(crate) fn get(&self, name: Name) -> Option<Kind::Entry> {
        entry_named::<Kind>(&self.entries, name)
    }
}

#[inline]
pub(crate) fn entry_named<Kind: RowKind>(
    entries: &[Kind::Entry],
    name: Name,
) -> Option<Kind::Entry> {
    entries.binary_search_by_key(&name, Kind::name).ok().map(|position| entries[position])
}

impl Types {
    /// All the tags of a union, ordered by [`Name`], and what ends its row.
    pub fn union(&self, id: TypeId) -> (Vec<Tag>, TypeId) {
        let row = self.row::<Unions>(id);
        (row.entries.into_vec(), row.tail)
    }

    /// All the fields of a record or tuple, ordered by [`Name`], and what ends its row.
    pub fn record(&self, id: TypeId) -> (Vec<Field>, TypeId) {
        if let Type::Tuple { .. } = self.shape(id) {
            let row = self.row::<Tuples>(id);
            return (row.entries.into_vec(), row.tail);
        }
        let row = self.row::<Records>(id);
        (row.entries.into_vec(), row.tail)
    }

    /// Flattens a row. Any other type is a row with no entries, and its own tail.
    pub(crate) fn row<Kind: RowKind>(&self, id: TypeId) -> Row<Kind> {
        let mut entries = Entries::<Kind>::new();
        let mut tail = self.real(id);
        let mut links = 0;
        while let Some((link, rest)) = Kind::split(self.nodes[tail]) {
            entries.extend_from_slice(&Kind::pool(self)[link]);
            links += usize::from(!link.is_empty());
            tail = self.real(rest);
        }
        if links > 1 {
            entries.sort_by_key(Kind::name);
            entries.dedup_by_key(|entry| Kind::name(entry));
        }
        Row { entries, tail }
    }

    /// The entry of a row that is called `name`.
    pub(crate) fn entry<Kind: RowKind>(&self, row: TypeId, name: Name) -> Option<Kind::Entry> {
        let mut links = std::iter::successors(Kind::split(self.shape(row)), |&(_, rest)| {
            Kind::split(self.shape(rest))
        });
        links.find_map(|(link, _)| entry_named::<Kind>(&Kind::pool(self)[link], name))
    }

    /// The field of a record or tuple that is called `name`.
    pub(crate) fn field(&self, product: TypeId, name: Name) -> Option<Field> {
        self.entry::<Records>(product, name).or_else(|| self.entry::<Tuples>(product, name))
    }

    /// The sort of row that the node `id` itself is, and its rest.
    pub(crate) fn row_link(&self, id: TypeId) -> Option<(RowSort, TypeId)> {
        let node = self.nodes[id];
        (Unions::split(node).map(|(_, rest)| (RowSort::Union, rest)))
            .or_else(|| Some((RowSort::Record, Records::split(node)?.1)))
            .or_else(|| Some((RowSort::Tuple, Tuples::split(node)?.1)))
    }

    /// What ends a row.
    pub(crate) fn tail<Kind: RowKind>(&self, id: TypeId) -> TypeId {
        let mut tail = self.real(id);
        while let Some((_, rest)) = Kind::split(self.nodes[tail]) {
            tail = self.real(rest);
        }
        tail
    }

    /// Whether the node `suffix` is `row`, or one of the links of its chain.
    pub(crate) fn is_suffix(&self, suffix: TypeId, row: TypeId) -> bool {
        std::iter::successors(Some(row), |&row| Some(self.real(self.row_link(row)?.1)))
            .any(|link| link == suffix)
    }

    /// Whether a union has no tags yet and may gain any.
    pub(crate) fn is_blank(&self, union: TypeId) -> bool {
        let mut tail = self.real(union);
        while let Type::Union { tags, rest } = self.nodes[tail] {
            if !tags.is_empty() {
                return false;
            }
            tail = self.real(rest);
        }
        self.is_flexible(tail)
    }
}
