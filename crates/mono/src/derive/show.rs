//! Writing values as text.
//!
//! | | [`Style::Inspect`] | [`Style::Source`] |
//! |---|---|---|
//! | record | `{a: 1, b: 2}` | `{ a: 1, b: 2 }` |
//! | tag | `(Pair 1 2)` | `Pair(1, 2)` |
//! | opaque | `(@Age 3)` or `<opaque>` | `@Age(3)` |
//! | box | `<opaque>` | `Box.box(3)` |
//! | set | `{1, 2}` | `Set.from_list([1, 2])` |
//!
//! One string is handed down and added to in place, so the time is linear in the text.

use whittle_base::NumberType;
use whittle_canonicalize::Ability;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Managed, Unary, Value, Values};
use whittle_solve::Type;

use super::deriver::{Deriver, Member};
use crate::ground::{Ground, Head, RowKind};
use crate::input::UnitId;
use crate::top_level::Referent;
use crate::work::{Derived, Style};

impl Deriver<'_, '_> {
    /// Some text with a value written after it.
    pub(crate) fn show(
        &mut self,
        style: Style,
        text: Value,
        value: Value,
        ground: Ground,
    ) -> Value {
        let written = match (self.grounds().head(ground), style) {
            (Head::Number(number), _) => self.number_text(value, number),
            (Head::Str, Style::Inspect) => {
                self.emitter.call_runtime("str_inspect", &[value], LayoutId::STR)
            }
            (Head::Str, Style::Source) => {
                self.emitter.call_runtime("str_quote", &[value], LayoutId::STR)
            }
            (Head::Function, _) => self.emitter.builder.text("<function>"),
            (Head::Defaults { .. }, _) => self.emitter.builder.unreachable(LayoutId::STR),
            (Head::Box, Style::Inspect) => self.emitter.builder.text("<opaque>"),
            _ => return self.call_derived(Derived::Show(style), ground, [text, value]),
        };
        self.concatenate(text, written)
    }

    /// Some text with more after it.
    pub(crate) fn append(&mut self, text: Value, more: &str) -> Value {
        if more.is_empty() {
            return text;
        }
        let more = self.emitter.builder.text(more);
        self.concatenate(text, more)
    }

    fn concatenate(&mut self, text: Value, more: Value) -> Value {
        self.emitter.builder.emit(Managed::ListConcat, &[text, more], LayoutId::STR)
    }

    fn number_text(&mut self, mut value: Value, number: NumberType) -> Value {
        let (function, wide) = match number {
            NumberType::F32 => ("f32_to_str", number),
            NumberType::F64 => ("f64_to_str", number),
            NumberType::Dec => ("dec_to_str", number),
            NumberType::I8
            | NumberType::I16
            | NumberType::I32
            | NumberType::I64
            | NumberType::I128 => ("i128_to_str", NumberType::I128),
            NumberType::U8
            | NumberType::U16
            | NumberType::U32
            | NumberType::U64
            | NumberType::U128 => ("u128_to_str", NumberType::U128),
        };
        if wide != number {
            value = self.emitter.builder.emit(Unary::Convert, &[value], LayoutId::number(wide));
        }
        self.emitter.call_runtime(function, &[value], LayoutId::STR)
    }

    pub(super) fn define_show(&mut self, style: Style, text: Value, value: Value, ground: Ground) {
        let text = match self.grounds().head(ground) {
            Head::Bool => {
                return self.show_variants(value, 2, |this, variant| {
                    this.append(text, ["Bool.false", "Bool.true"][variant])
                });
            }
            Head::Row(RowKind::Union, _) => return self.show_union(style, text, value, ground),
            Head::Row(kind, _) => self.show_fields(style, text, value, ground, kind),
            Head::List => self.show_list(style, text, value, self.grounds().children(ground)[0]),
            Head::Box => {
                let (value, content) = self.unbox(value, ground);
                self.show_inside(style, text, "Box.box(", value, content)
            }
            Head::Opaque(..) => self.show_opaque(style, text, value, ground),
            Head::Number(_) | Head::Defaults { .. } | Head::Str | Head::Function => {
                return self.underived(ground);
            }
        };
        self.emitter.finish(text);
    }

    /// Writes `opening`, a value, and a closing parenthesis.
    fn show_inside(
        &mut self,
        style: Style,
        text: Value,
        opening: &str,
        value: Value,
        ground: Ground,
    ) -> Value {
        let text = self.append(text, opening);
        let text = self.show(style, text, value, ground);
        self.append(text, ")")
    }

    /// Writes members, each after its own text, and then `closing`.
    fn show_members(
        &mut self,
        style: Style,
        mut text: Value,
        holder: Value,
        members: impl IntoIterator<Item = (String, Member)>,
        closing: &str,
    ) -> Value {
        for (before, member) in members {
            text = self.append(text, &before);
            let value = self.member(holder, member);
            text = self.show(style, text, value, member.ground);
        }
        self.append(text, closing)
    }

    fn show_fields(
        &mut self,
        style: Style,
        text: Value,
        value: Value,
        ground: Ground,
        kind: RowKind,
    ) -> Value {
        let fields = self.fields(ground);
        let (opening, closing) = match (kind, style) {
            _ if fields.is_empty() => ("", "{}"),
            (RowKind::Tuple, _) => ("(", ")"),
            (_, Style::Inspect) => ("{", "}"),
            (_, Style::Source) => ("{ ", " }"),
        };
        let labelled = |field: Member| {
            let mut before = if field.index == 0 { opening } else { ", " }.to_owned();
            if kind == RowKind::Record {
                before.extend([self.grounds().label_text(ground, field.index), ": "]);
            }
            (before, field)
        };
        let fields: Vec<_> = fields.into_iter().map(labelled).collect();
        self.show_members(style, text, value, fields, closing)
    }

    fn show_union(&mut self, style: Style, text: Value, value: Value, union: Ground) {
        let variants = self.payloads(union);
        self.show_variants(value, variants.len(), |this, variant| {
            let (position, payloads) = &variants[variant];
            let tag = this.grounds().label_text(union, *position).to_owned();
            let before = |payload: &Member| match (style, payload.index) {
                (Style::Inspect, 0) => format!("({tag} "),
                (Style::Inspect, _) => " ".to_owned(),
                (Style::Source, 0) => format!("{tag}("),
                (Style::Source, _) => ", ".to_owned(),
            };
            let members = payloads.iter().map(|payload| (before(payload), *payload));
            let closing = if payloads.is_empty() { &tag } else { ")" };
            this.show_members(style, text, value, members, closing)
        });
    }

    /// Returns the text that `written` gives for the variant that a union is.
    fn show_variants(
        &mut self,
        union: Value,
        count: usize,
        mut written: impl FnMut(&mut Self, usize) -> Value,
    ) {
        let blocks: Vec<_> = (0..count).map(|_| self.emitter.builder.block(&[])).collect();
        self.emitter.builder.switch(union, (0..).zip(blocks.iter().copied()).collect(), None);
        for (variant, block) in blocks.into_iter().enumerate() {
            self.emitter.builder.enter(block);
            let text = written(self, variant);
            self.emitter.finish(text);
        }
    }

    fn show_list(&mut self, style: Style, text: Value, list: Value, element: Ground) -> Value {
        let text = self.append(text, "[");
        let length = self.emitter.length(list);
        let nothing = self.emitter.builder.text("");
        // Each turn is passed the text so far, and the separator to write before its element.
        let state = self.for_each_index(length, &[text, nothing], |this, index, state| {
            let text = this.concatenate(state[0], state[1]);
            let value = this.emitter.emit(Managed::ListGet, &[list, index], element);
            Values::from_slice(&[
                this.show(style, text, value, element),
                this.emitter.builder.text(", "),
            ])
        });
        self.append(state[0], "]")
    }

    fn show_opaque(&mut self, style: Style, text: Value, value: Value, ground: Ground) -> Value {
        let found = self.declaration(ground).zip(self.emitter.typing.wrapped(ground));
        let ((unit, declaration), wrapped) = found.expect("the type is opaque");
        let name = self.emitter.typing.units[unit].module.names.text(declaration.name);
        let custom = self.custom(ground, Ability::Inspect);
        if style == Style::Source
            && let Some((elements, list)) =
                custom.and_then(|_| self.collection_elements(unit, value, ground))
        {
            return self.show_inside(style, text, &format!("{name}.from_list("), elements, list);
        }
        if let Some(custom) = custom {
            let string = self.emitter.typing.grounds.leaf(Head::Str);
            let written = self.call_named(custom, &[ground, string], &[value]);
            return self.concatenate(text, written);
        }
        let implements =
            |ability| declaration.opaque.iter().any(|opaque| opaque.abilities.contains(ability));
        match style {
            Style::Source => self.show_inside(style, text, &format!("@{name}("), value, wrapped),
            Style::Inspect if implements(Ability::Inspect) => {
                self.show_inside(style, text, &format!("(@{name} "), value, wrapped)
            }
            Style::Inspect => self.append(text, "<opaque>"),
        }
    }

    /// The result, and its type, of the `to_list` that the module of an opaque type has for it.
    fn collection_elements(
        &mut self,
        unit: UnitId,
        value: Value,
        ground: Ground,
    ) -> Option<(Value, Ground)> {
        let (module, solved) =
            (self.emitter.typing.units[unit].module, self.emitter.typing.units[unit].solved);
        let wanted = module.names.get("to_list")?;
        let mut named = module.body.binders.iter().filter(|(_, binder)| binder.name == wanted);
        let (name, _) = named.next()?;
        let Referent::Function(_, definition) = self.top_level.referent(unit, name)? else {
            return None;
        };
        let scheme = solved.types.real(solved.binders[name]);
        let Type::Function { parameters, result, .. } = solved.types.get(scheme) else {
            return None;
        };
        let typing = &mut self.emitter.typing;
        let parameter = *solved.types.list(parameters).first()?;
        let scope = typing.instantiate(typing.module_scope(unit), definition, parameter, ground);
        let list = typing.ground(scope, result);
        Some((self.call_named((unit, name), &[ground, list], &[value]), list))
    }
}
