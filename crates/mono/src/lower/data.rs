//! Lowers literals, records, tuples, tags and strings.
//!
//! Fields are evaluated in the order of the source, and stored in the order of their type.

use whittle_base::{Name, NumberType, Slice};
use whittle_canonicalize::{Expr, ExprId, FieldValue, ImportId, NumberId};

use super::Lowerer;
use crate::ground::{Ground, Head};
use crate::ir::{Binary, Managed, Operation, Value, Values};
use crate::layout::LayoutId;
use crate::specialise::Item;
use crate::typing::UnitId;
use crate::{ProblemKind, Site};

/// The most items of a list, or parts of a string, that are all computed before any is stored.
/// Allocating registers takes time in proportion to the live values at every branch.
const LONGEST_RUN: usize = 256;
/// How many fields an update copies for the cost of lowering an expression.
const FIELDS_PER_EXPRESSION: usize = 4;

impl Lowerer<'_, '_> {
    /// A number, a string or a bare tag that is written in any module.
    pub(super) fn literal(&mut self, unit: UnitId, expr: ExprId, ground: Ground) -> Value {
        let module = self.context.units[unit].module;
        match module.body.exprs[expr] {
            Expr::Number(number) => {
                let site = self.context.site(unit, module.spans.expr(expr));
                let bits = self.number_bits(unit, number, ground, site);
                self.emitter().emit(Operation::Number(bits), &[], ground)
            }
            Expr::Text(text) => self.builder.text(&module.body.texts[text]),
            Expr::Tag { name, .. } => self.tag(unit, name, &[], ground),
            _ => unreachable!("nothing else is copied to its uses"),
        }
    }

    /// The bits of a number literal at a type. It is a problem if the literal does not fit.
    pub(super) fn number_bits(
        &mut self,
        unit: UnitId,
        number: NumberId,
        ground: Ground,
        site: Site,
    ) -> u128 {
        let literal = self.context.units[unit].module.body.numbers[number];
        let target = self.context.grounds().number(ground).unwrap_or(NumberType::I64);
        literal.bits(target).unwrap_or_else(|| {
            self.context.report(site, ProblemKind::NumberRange { literal, target });
            0
        })
    }

    pub(super) fn tag(
        &mut self,
        unit: UnitId,
        name: Name,
        payloads: &[Value],
        ground: Ground,
    ) -> Value {
        let name = self.context.typing.name(unit, name);
        if self.context.grounds().head(ground) == Head::Function {
            let constructor = self.context.request(Item::Constructor(name, ground));
            return self.close(constructor, &[]);
        }
        self.emitter().tag(ground, name, payloads)
    }

    /// The name that a tuple's type has for an element.
    pub(super) fn element_name(&mut self, index: usize) -> Name {
        self.context.typing.grounds.names.intern(&index.to_string())
    }

    /// Evaluates the parts of a record or tuple literal, and gives them in the order of its type.
    pub(super) fn fields(&mut self, literal: ExprId) -> Values {
        match self.body.exprs[literal] {
            Expr::Tuple(elements) => self.expressions(elements),
            Expr::Record(fields) => {
                let ground = self.ground(literal);
                self.placed_fields(fields, ground).into_iter().flatten().collect()
            }
            _ => unreachable!("only records and tuples have fields"),
        }
    }

    /// Evaluates fields, and puts each at its position in a record type.
    fn placed_fields(&mut self, fields: Slice<FieldValue>, record: Ground) -> Vec<Option<Value>> {
        let mut placed = vec![None; self.context.grounds().width(record)];
        for field in &self.body.fields[fields] {
            let value = self.expression(field.value);
            let name = self.context.typing.name(self.unit, field.name);
            if let Some(position) = self.context.grounds().position(record, name) {
                placed[position] = Some(value);
            }
        }
        placed
    }

    pub(super) fn record(&mut self, fields: &[Value], ground: Ground) -> Value {
        self.emitter().emit(Operation::Record, fields, ground)
    }

    /// `{ record & fields }`. The fields that stay are read before the new ones are computed, so
    /// that the old record is dead by then and a list in it can change in place.
    pub(super) fn update(&mut self, record: ExprId, fields: Slice<FieldValue>) -> Value {
        let (old, ground) = (self.expression(record), self.ground(record));
        let mut kept = vec![true; self.context.grounds().width(ground)];
        self.context.spend(kept.len() / FIELDS_PER_EXPRESSION);
        for field in &self.body.fields[fields] {
            let name = self.context.typing.name(self.unit, field.name);
            if let Some(position) = self.context.grounds().position(ground, name) {
                kept[position] = false;
            }
        }
        let read = |(position, kept): (usize, bool)| {
            kept.then(|| self.emitter().field(old, ground, position))
        };
        let kept: Vec<Option<Value>> = kept.into_iter().enumerate().map(read).collect();
        let new = self.placed_fields(fields, ground);
        let all: Values =
            new.into_iter().zip(kept).filter_map(|(new, kept)| new.or(kept)).collect();
        self.record(&all, ground)
    }

    pub(super) fn field(&mut self, expr: ExprId, record: ExprId, name: Name) -> Value {
        let (value, ground) = (self.expression(record), self.ground(record));
        match self.context.grounds().position(ground, name) {
            Some(position) => self.emitter().field(value, ground, position),
            None => self.unsupported(expr, "reading a field that a record may lack"),
        }
    }

    /// A list literal. One of numbers and strings alone is static data, however long it is.
    pub(super) fn list(&mut self, expr: ExprId, items: Slice<ExprId>) -> Value {
        let layout = self.layout(expr);
        let build = |this: &mut Self, run| {
            let items = this.expressions(run);
            this.builder.emit(Managed::List, &items, layout)
        };
        let is_literal =
            |&item: &ExprId| matches!(self.body.exprs[item], Expr::Number(_) | Expr::Text(_));
        if self.body.expr_lists[items].iter().all(is_literal) {
            return build(self, items);
        }
        self.concatenate(items, layout, build)
    }

    pub(super) fn interpolation(&mut self, parts: Slice<ExprId>) -> Value {
        self.concatenate(parts, LayoutId::STR, Self::join)
    }

    /// Builds a list or string from each run of `exprs`, and puts them end to end.
    fn concatenate(
        &mut self,
        exprs: Slice<ExprId>,
        layout: LayoutId,
        build: impl Fn(&mut Self, Slice<ExprId>) -> Value,
    ) -> Value {
        let mut runs = exprs.chunks(LONGEST_RUN);
        let first = build(self, runs.next().unwrap_or_default());
        runs.fold(first, |whole, run| {
            let next = build(self, run);
            self.builder.emit(Managed::ListConcat, &[whole, next], layout)
        })
    }

    /// Joins strings with at most one allocation, and none if the first has room and no other
    /// owner.
    fn join(&mut self, parts: Slice<ExprId>) -> Value {
        let parts = self.expressions(parts);
        let Some((&first, rest)) = parts.split_first() else { return self.builder.text("") };
        let mut joined = first;
        if let [second, others @ ..] = rest
            && !others.is_empty()
        {
            let mut extra = self.emitter().length(*second);
            for &part in others {
                let length = self.emitter().length(part);
                extra = self.builder.binary(Binary::AddWrapping, extra, length);
            }
            joined = self.builder.emit(Managed::ListReserve, &[first, extra], LayoutId::STR);
        }
        for &part in rest {
            joined = self.builder.emit(Managed::ListConcat, &[joined, part], LayoutId::STR);
        }
        joined
    }

    /// The contents of an embedded file.
    pub(super) fn ingested(&mut self, expr: ExprId, import: ImportId) -> Value {
        let files = &self.context.units[self.unit].files;
        let Some(&(_, bytes)) = files.iter().find(|&&(file, _)| file == import) else {
            return self.unsupported(expr, "an embedded file whose contents were not given");
        };
        let ground = self.ground(expr);
        if self.context.layout(ground) != LayoutId::STR {
            return self.unsupported(expr, "embedding a file as anything but `Str` or `List U8`");
        }
        if self.context.grounds().head(ground) == Head::Str
            && let Err(error) = std::str::from_utf8(bytes)
        {
            let kind = ProblemKind::EmbeddedText { offset: error.valid_up_to() };
            self.report(self.module.spans.expr(expr), kind);
        }
        self.builder.emit(Managed::Bytes(bytes.into()), &[], LayoutId::STR)
    }
}
