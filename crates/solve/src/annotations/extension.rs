//! Flattens the rows of a written type that have extensions.
//!
//! With `Basic more : [Red, Green]more`, the type `Basic [Blue, Red]` is converted as a chain, and
//! becomes the one node `[Blue, Green, Red]` here.

use whittle_base::Span;

use super::converter::Converter;
use crate::problem::ProblemKind;
use crate::store::Store;
use crate::types::{
    ERROR, Entries, Field, Records, RowKind, RowSort, Tag, Tuples, Type, TypeId, Unions,
};

impl Converter<'_> {
    pub(super) fn flatten_extension(&mut self, row: TypeId, span: Span) {
        let same_tag = |store: &Store, left: &Tag, right: &Tag| store.same_payloads(*left, *right);
        let same_field =
            |store: &Store, left: &Field, right: &Field| store.same(left.value, right.value);
        match self.store.row_link(row) {
            Some((sort @ RowSort::Union, _)) => self.flatten::<Unions>(row, sort, span, same_tag),
            Some((sort @ RowSort::Record, _)) => {
                self.flatten::<Records>(row, sort, span, same_field)
            }
            Some((sort @ RowSort::Tuple, _)) => self.flatten::<Tuples>(row, sort, span, same_field),
            None => {}
        }
    }

    fn flatten<Kind: RowKind>(
        &mut self,
        row: TypeId,
        sort: RowSort,
        span: Span,
        agree: impl Fn(&Store, &Kind::Entry, &Kind::Entry) -> bool,
    ) {
        let mut entries = Entries::<Kind>::new();
        let walk = self.store.start_walk();
        let mut tail = row;
        while let Some((link, rest)) = Kind::split(self.store.nodes[tail])
            && self.store.visit(walk, tail)
        {
            entries.extend_from_slice(&Kind::pool(self.store)[link]);
            tail = self.store.real(rest);
        }
        if tail != Kind::EMPTY && !matches!(self.store.nodes[tail], Type::Variable(_) | Type::Error)
        {
            let found = self.store.show(tail);
            self.report_written(span, ProblemKind::BadExtension { sort, found });
            tail = ERROR;
        }
        // Comparing payloads may lead back to this row, so it has to end before they are compared.
        entries.sort_by_key(Kind::name);
        let mut distinct = entries.clone();
        distinct.dedup_by_key(|entry| Kind::name(entry));
        let node = Kind::node(self.store.add_entries::<Kind>(&distinct), tail);
        self.store.finish(row, node, self.store.level(row));

        let clash = entries.windows(2).find(|pair| {
            Kind::name(&pair[0]) == Kind::name(&pair[1]) && !agree(self.store, &pair[0], &pair[1])
        });
        if let Some(pair) = clash {
            let name = self.store.text(Kind::name(&pair[0]));
            self.report_written(span, ProblemKind::Duplicate { sort, name });
        }
    }
}
