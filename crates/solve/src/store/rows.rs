//! Rows: the tags of a union, or the fields of a record or tuple, and the tail that ends them.
//!
//! A row grows by binding its tail, so `[A]t` becomes the chain `[A]([B]u)`. Chains are merged
//! like the digits of a binary counter, which keeps a union that gains `n` tags one by one at
//! `O(n log n)` in all.
//!
//! Invariant: all rows that end in one variable have the same names in front of it, so binding the
//! variable never brings a name twice. The exceptions are narrowed types, which are never unified,
//! and the records and tuples of an annotation such as `{ a : U8 }r, { b : Str }r -> ...`. No value
//! moves from one of those to another, so a field in front can simply hide one behind it.

use smallvec::SmallVec;
use whittle_base::{Name, Pool, Slice};

use super::{EMPTY_RECORD, EMPTY_TUPLE, EMPTY_UNION, Flag, Level, Store, Unified};
use crate::{Field, Tag, Type, TypeId, Types};

/// How many links a chain may have before a look-up merges some.
const LONGEST_CHAIN: usize = 12;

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
        search::<Kind>(&self.entries, name)
    }
}

#[inline]
fn search<Kind: RowKind>(entries: &[Kind::Entry], name: Name) -> Option<Kind::Entry> {
    entries.binary_search_by_key(&name, Kind::name).ok().map(|position| entries[position])
}

impl Types {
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

    /// What ends a row.
    pub(crate) fn tail<Kind: RowKind>(&self, id: TypeId) -> TypeId {
        let mut tail = self.real(id);
        while let Some((_, rest)) = Kind::split(self.nodes[tail]) {
            tail = self.real(rest);
        }
        tail
    }

    /// Whether the node `suffix` is `row`, or one of the links of its chain.
    pub(super) fn is_suffix(&self, suffix: TypeId, mut row: TypeId) -> bool {
        while row != suffix {
            match self.nodes[row] {
                Type::Union { rest, .. } | Type::Record { rest, .. } | Type::Tuple { rest, .. } => {
                    row = self.real(rest);
                }
                _ => return false,
            }
        }
        true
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

impl Store {
    /// A row of `entries`, which are in any order but all different.
    pub(crate) fn add_row<Kind: RowKind>(
        &mut self,
        entries: &mut [Kind::Entry],
        rest: TypeId,
    ) -> TypeId {
        entries.sort_unstable_by_key(Kind::name);
        let entries = self.add_entries::<Kind>(entries);
        self.add(Kind::node(entries, rest))
    }

    pub(crate) fn add_entries<Kind: RowKind>(
        &mut self,
        entries: &[Kind::Entry],
    ) -> Slice<Kind::Entry> {
        self.spend(4 * entries.len());
        Kind::pool_mut(&mut self.types).extend(entries.iter().copied())
    }

    /// A tag with other payloads. It is `tag` itself if they are the same nodes.
    pub(crate) fn with_payloads(&mut self, tag: Tag, payloads: &[TypeId]) -> Tag {
        if payloads == self.list(tag.payloads) {
            tag
        } else {
            Tag { payloads: self.add_list(payloads), ..tag }
        }
    }

    /// A union of which nothing else is known.
    pub(crate) fn blank_union(&mut self, level: Level) -> TypeId {
        let rest = self.fresh(level);
        self.add_at(Type::Union { tags: Slice::EMPTY, rest }, level)
    }

    /// The entry called `name`, or else the row's tail.
    pub(crate) fn look_up<Kind: RowKind>(
        &mut self,
        row: TypeId,
        name: Name,
    ) -> Result<Kind::Entry, TypeId> {
        let mut tail = self.real(row);
        let mut links = 0;
        let mut found = None;
        while let (None, Some((link, rest))) = (found, Kind::split(self.nodes[tail])) {
            found = search::<Kind>(&Kind::pool(self)[link], name);
            tail = self.real(rest);
            links += 1;
        }
        if links > LONGEST_CHAIN {
            self.shorten::<Kind>(row);
        }
        found.ok_or(tail)
    }

    /// Merges the end of a chain into the first link that is no longer than all after it together.
    fn shorten<Kind: RowKind>(&mut self, row: TypeId) {
        let mut links = Vec::new();
        let mut link = self.real(row);
        while let Some((entries, rest)) = Kind::split(self.nodes[link]) {
            links.push((link, entries.len()));
            link = self.real(rest);
        }
        self.spend(links.len());
        let mut after: usize = links.iter().map(|&(_, length)| length).sum();
        let first = links.iter().find(|&&(_, length)| {
            after -= length;
            length <= after
        });
        if let Some(&(link, _)) = first {
            let Row { entries, tail } = self.row::<Kind>(link);
            let entries = self.add_entries::<Kind>(&entries);
            self.set(link, Kind::node(entries, tail));
            self.set_flag(link, Flag::GroundPayloads, false);
        }
    }

    /// Gives the flexible `tail` of a row new entries and a fresh tail, which it returns.
    pub(crate) fn extend<Kind: RowKind>(
        &mut self,
        tail: TypeId,
        entries: &mut [Kind::Entry],
    ) -> Unified<TypeId> {
        let rest = self.fresh(self.level(tail));
        let row = self.add_row::<Kind>(entries, rest);
        self.unify(tail, row).map(|()| rest)
    }
}
