//! Lists, records, tuples and tags.
//!
//! These add to an expected row in place, or read from it, where unifying would first build a row
//! of one entry and then copy all the others.

use smallvec::SmallVec;
use whittle_base::{Name, Slice, Span};
use whittle_canonicalize::{ExprId, FieldValue};

use super::state::Inference;
use crate::mismatch::Expected;
use crate::problem::Context;
use crate::types::{
    EMPTY_RECORD, EMPTY_TUPLE, ERROR, Entries, Field, Flag, PRESENT, Records, RowKind, Tag, Tuples,
    Type, TypeId, Unions,
};

/// Where a tag is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TagUse {
    Expression,
    Pattern,
}

impl Inference<'_, '_> {
    pub(super) fn list(&mut self, items: Slice<ExprId>, expected: Option<Expected>) -> TypeId {
        let known = expected.and_then(|expected| {
            if let Type::List(element) = self.store.shape(expected.ty) {
                Some((expected.ty, Expected { ty: element, ..expected }))
            } else {
                None
            }
        });
        let items = &self.body.expr_lists[items];
        let element = match items.split_first() {
            None => self.any(known.map(|(_, element)| element)),
            Some((&first, rest)) => {
                let decided = self.decided(known.map(|(_, element)| element));
                let ty = self.expr(first, known.map(|(_, element)| element));
                let later = decided.unwrap_or(Expected::new(ty, Context::Item(first)));
                for &item in rest {
                    self.expr(item, Some(later));
                }
                ty
            }
        };
        known.map_or_else(|| self.store.list_of(element), |(list, _)| list)
    }

    pub(super) fn tuple(&mut self, elements: Slice<ExprId>, expected: Option<Expected>) -> TypeId {
        let mut fields = Entries::<Tuples>::new();
        for (index, &element) in self.body.expr_lists[elements].iter().enumerate() {
            let name = self.store.element_name(index);
            fields.push(self.field_value::<Tuples>(name, element, expected));
        }
        self.store.add_row::<Tuples>(&mut fields, EMPTY_TUPLE)
    }

    pub(super) fn record(
        &mut self,
        fields: Slice<FieldValue>,
        expected: Option<Expected>,
    ) -> TypeId {
        if fields.is_empty() {
            return EMPTY_RECORD;
        }
        let mut fields: Entries<Records> = (self.body.fields[fields].iter())
            .map(|field| self.field_value::<Records>(field.name, field.value, expected))
            .collect();
        self.store.add_row::<Records>(&mut fields, EMPTY_RECORD)
    }

    fn field_value<Kind: RowKind<Entry = Field>>(
        &mut self,
        name: Name,
        value: ExprId,
        row: Option<Expected>,
    ) -> Field {
        let expected = row.and_then(|row| {
            let field = self.store.look_up::<Kind>(row.ty, name).ok()?;
            Some(Expected { ty: field.value, ..row })
        });
        Field { name, value: self.expr(value, expected), presence: PRESENT }
    }

    pub(super) fn update(&mut self, record: ExprId, fields: Slice<FieldValue>) -> TypeId {
        let ty = self.infer(record);
        let span = self.module.spans.expr(record);
        for &FieldValue { name, value } in &self.body.fields[fields] {
            let old = self.require_field::<Records>(ty, name, PRESENT, span, Context::Update(name));
            self.check(value, old, Context::NewValue(name));
        }
        ty
    }

    pub(super) fn field(&mut self, record: ExprId, name: Name) -> TypeId {
        let (ty, span) = (self.infer(record), self.module.spans.expr(record));
        if self.store.is_union(ty) {
            // `meet` knows a name that lacks its `?`, and reports all its uses as one mistake.
            self.meet(record, ty, Some(Expected::new(EMPTY_RECORD, Context::Field(name))));
            return ERROR;
        }
        self.require_field::<Records>(ty, name, PRESENT, span, Context::Field(name))
    }

    pub(super) fn element(&mut self, tuple: ExprId, index: u32) -> TypeId {
        let (ty, span) = (self.infer(tuple), self.module.spans.expr(tuple));
        let name = self.store.element_name(index as usize);
        self.require_field::<Tuples>(ty, name, PRESENT, span, Context::Element(index))
    }

    /// The type of a field that the value at `span`, of type `row`, must have.
    pub(super) fn require_field<Kind: RowKind<Entry = Field>>(
        &mut self,
        row: TypeId,
        name: Name,
        presence: TypeId,
        span: Span,
        context: Context,
    ) -> TypeId {
        let found = self.store.look_up::<Kind>(row, name);
        match found {
            Ok(field) if presence != PRESENT || self.store.real(field.presence) == PRESENT => {
                return field.value;
            }
            Err(tail) if self.store.nodes[tail] == Type::Error => return ERROR,
            _ => {}
        }
        let mut field = [Field { name, value: self.fresh(), presence }];
        if let Err(tail) = found
            && self.may_extend::<Kind>(row, tail)
            && self.store.extend::<Kind>(tail, &mut field).is_ok()
        {
            return field[0].value;
        }
        let rest = self.fresh();
        let needed = self.store.add_row::<Kind>(&mut field, rest);
        match self.store.unify(row, needed) {
            Ok(()) => field[0].value,
            Err(clash) => {
                let mismatch = self.store.mismatch(row, Expected::new(needed, context), *clash);
                self.reporter.mismatch(self.store, span, mismatch);
                ERROR
            }
        }
    }

    /// Whether `tail` is flexible and really ends `row`, or is all that is known of it.
    fn may_extend<Kind: RowKind>(&self, row: TypeId, tail: TypeId) -> bool {
        self.store.is_flexible(tail)
            && (self.store.real(row) == tail || Kind::split(self.store.shape(row)).is_some())
    }

    pub(super) fn tag(
        &mut self,
        id: ExprId,
        name: Name,
        payloads: Slice<ExprId>,
        expected: Option<Expected>,
    ) -> TypeId {
        let span = self.module.spans.expr(id);
        let payloads = &self.body.expr_lists[payloads];
        if let Some(expected) = expected
            && let Some(types) =
                self.require_tag(expected.ty, name, payloads.len(), span, TagUse::Expression)
        {
            for (&payload, ty) in payloads.iter().zip(types.indices()) {
                let (ty, tag) = (self.store.lists[ty], Some((expected.ty, name)));
                self.expr(payload, Some(Expected { ty, tag, ..expected }));
            }
            return expected.ty;
        }
        let types: SmallVec<[TypeId; 4]> =
            payloads.iter().map(|&payload| self.infer(payload)).collect();
        let union = self.open_union(name, &types, span);
        if payloads.is_empty() {
            self.store.note(self.store.tail::<Unions>(union), Flag::MayBeFunction);
        }
        union
    }

    pub(super) fn open_union(&mut self, name: Name, payloads: &[TypeId], span: Span) -> TypeId {
        let tag = Tag { name, payloads: self.store.add_list(payloads), origin: self.origin(span) };
        let rest = self.fresh();
        self.store.add_row::<Unions>(&mut [tag], rest)
    }

    /// The payload types of a tag in `union`, which gains the tag if it lacks it and can.
    pub(super) fn require_tag(
        &mut self,
        union: TypeId,
        name: Name,
        arity: usize,
        span: Span,
        used: TagUse,
    ) -> Option<Slice<TypeId>> {
        // Only a tag expression with no payloads leaves a union free to become a function.
        let bare = used == TagUse::Expression && arity == 0;
        match self.store.look_up::<Unions>(union, name) {
            Ok(tag) => {
                if !bare && tag.payloads.is_empty() {
                    let tail = self.store.tail::<Unions>(union);
                    self.store.set_flag(tail, Flag::MayBeFunction, false);
                }
                (tag.payloads.len() == arity).then_some(tag.payloads)
            }
            Err(tail) if self.may_extend::<Unions>(union, tail) => {
                let bare = bare
                    && (self.store.real(union) == tail
                        || self.store.has(tail, Flag::MayBeFunction));
                let payloads = self.store.fresh_list(arity, self.store.level(tail));
                let tag = Tag { name, payloads, origin: self.origin(span) };
                let rest = self.store.extend::<Unions>(tail, &mut [tag]).ok()?;
                if bare {
                    self.store.note(rest, Flag::MayBeFunction);
                }
                Some(payloads)
            }
            Err(_) => None,
        }
    }
}
