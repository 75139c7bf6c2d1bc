//! Building rows, and adding to them.
//!
//! The links of a chain are merged like the digits of a binary counter, which keeps a union that
//! gains `n` tags one by one at `O(n log n)` in all.

use whittle_base::{Name, Slice};

use super::clash::Unified;
use super::graph::Store;
use crate::types::{
    Field, Flag, Level, Records, Row, RowKind, Tag, Tuples, Type, TypeId, entry_named,
};

/// How many links a chain may have before a look-up merges some.
const LONGEST_CHAIN: usize = 12;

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

    /// A new record or tuple like `product`, in which the fields that `narrow` gives a type for
    /// have that type, and are marked as tested. Any other type gives `None`.
    pub(crate) fn narrow_product(
        &mut self,
        product: TypeId,
        mut narrow: impl FnMut(&mut Self, Field) -> Option<TypeId>,
    ) -> Option<TypeId> {
        if !self.is_product(product) {
            return None;
        }
        let (mut fields, tail) = self.record(product);
        for field in &mut fields {
            if let Some(narrowed) = narrow(self, *field) {
                field.value = self.add(Type::Link(narrowed));
                self.note(field.value, Flag::Tested);
            }
        }
        let narrowed = if matches!(self.shape(product), Type::Tuple { .. }) {
            self.add_row::<Tuples>(&mut fields, tail)
        } else {
            self.add_row::<Records>(&mut fields, tail)
        };
        self.note(narrowed, Flag::Narrowed);
        Some(narrowed)
    }

    /// `ty` under the alias that `original`, an equal type, is known by, if there is one.
    pub(crate) fn named_like(&mut self, ty: TypeId, original: TypeId) -> TypeId {
        let original = self.find(original);
        let Type::Alias { name, arguments, .. } = self.nodes[original] else { return ty };
        let alias = self.add(Type::Alias { name, arguments, real: ty });
        self.set_flag(alias, Flag::Opened, self.has(original, Flag::Opened));
        alias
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
            found = entry_named::<Kind>(&Kind::pool(self)[link], name);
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
