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
//! One string is handed down and added to in place, so the time is linear in the text. Only a
//! custom inspector needs the library, whose formatter has the same notation as [`Style::Inspect`].

use whittle_base::NumberType;
use whittle_canonicalize::Ability;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Managed, Unary, Value, Values};

use super::deriver::{Deriver, Part};
use crate::abilities::{Structure, View};
use crate::ground::{Ground, Head, RowKind};
use crate::work::{Derived, Style};

impl<'a> Deriver<'_, 'a> {
    /// Some text with a value written after it.
    pub(crate) fn show(
        &mut self,
        style: Style,
        text: Value,
        value: Value,
        ground: Ground,
    ) -> Value {
        let written = match (self.structure(ground, Ability::Inspect), style) {
            (Structure::Number(number), _) => self.number_text(value, number),
            (Structure::Str, Style::Inspect) => {
                self.emitter.call_runtime("str_inspect", &[value], LayoutId::STR)
            }
            (Structure::Str, Style::Source) => {
                self.emitter.call_runtime("str_quote", &[value], LayoutId::STR)
            }
            (Structure::Function, _) => self.emitter.builder.text("<function>"),
            (Structure::Undecided, _) => self.emitter.builder.unreachable(LayoutId::STR),
            (Structure::Box(_) | Structure::Hidden(_), Style::Inspect) => {
                self.emitter.builder.text("<opaque>")
            }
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
        let text = match self.structure(ground, Ability::Inspect) {
            Structure::Bool => self.by_variant(value, 2, LayoutId::STR, |this, variant| {
                this.append(text, ["Bool.false", "Bool.true"][variant])
            }),
            Structure::Union => self.show_union(style, text, value, ground),
            Structure::Record => self.show_fields(style, text, value, ground, RowKind::Record),
            Structure::Tuple => self.show_fields(style, text, value, ground, RowKind::Tuple),
            Structure::List(element) => {
                let show = |this: &mut Self, text, value| this.show(style, text, value, element);
                self.show_elements(text, ["[", "]"], value, element, show)
            }
            Structure::Box(_) => {
                let (value, content) = self.unbox(value, ground);
                self.show_inside(style, text, "Box.box(", value, content)
            }
            Structure::Wrapper(_) | Structure::Hidden(_) | Structure::Custom(..) => {
                self.show_opaque(style, text, value, ground)
            }
            Structure::Undecided | Structure::Number(_) | Structure::Str | Structure::Function => {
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

    /// Writes parts, each after its own text, and then `closing`.
    fn show_parts(
        &mut self,
        style: Style,
        mut text: Value,
        holder: Value,
        parts: impl IntoIterator<Item = (String, Part)>,
        closing: &str,
    ) -> Value {
        for (before, part) in parts {
            text = self.append(text, &before);
            let value = self.part(holder, part);
            text = self.show(style, text, value, part.ground);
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
        let labelled = |field: Part| {
            let mut before = if field.index == 0 { opening } else { ", " }.to_owned();
            if kind == RowKind::Record {
                before.extend([self.grounds().label_text(ground, field.index), ": "]);
            }
            (before, field)
        };
        let fields: Vec<_> = fields.into_iter().map(labelled).collect();
        self.show_parts(style, text, value, fields, closing)
    }

    fn show_union(&mut self, style: Style, text: Value, value: Value, union: Ground) -> Value {
        let variants = self.payloads(union);
        self.by_variant(value, variants.len(), LayoutId::STR, |this, variant| {
            let (position, payloads) = &variants[variant];
            let tag = this.grounds().label_text(union, *position).to_owned();
            let before = |payload: &Part| match (style, payload.index) {
                (Style::Inspect, 0) => format!("({tag} "),
                (Style::Inspect, _) => " ".to_owned(),
                (Style::Source, 0) => format!("{tag}("),
                (Style::Source, _) => ", ".to_owned(),
            };
            let parts = payloads.iter().map(|payload| (before(payload), *payload));
            let closing = if payloads.is_empty() { &tag } else { ")" };
            this.show_parts(style, text, value, parts, closing)
        })
    }

    /// Writes the elements of a list with `show`, between brackets.
    fn show_elements(
        &mut self,
        text: Value,
        [opening, closing]: [&str; 2],
        list: Value,
        element: Ground,
        show: impl FnOnce(&mut Self, Value, Value) -> Value,
    ) -> Value {
        let text = self.append(text, opening);
        let length = self.emitter.length(list);
        let nothing = self.emitter.builder.text("");
        // Each turn is passed the text so far, and the separator to write before its element.
        let state = self.for_each_index(length, &[text, nothing], |this, index, state| {
            let text = this.concatenate(state[0], state[1]);
            let value = this.emitter.emit(Managed::ListGet, &[list, index], element);
            Values::from_slice(&[show(this, text, value), this.emitter.builder.text(", ")])
        });
        self.append(state[0], closing)
    }

    fn show_opaque(&mut self, style: Style, text: Value, value: Value, ground: Ground) -> Value {
        let found = self.opaque_name(ground).zip(self.emitter.typing.wrapped(ground));
        let (name, wrapped) = found.expect("the type is opaque");
        let is_custom = matches!(self.structure(ground, Ability::Inspect), Structure::Custom(..));
        match (style, self.view(ground)) {
            (Style::Source, Some(view)) if view.element(self.emitter.typing).is_some() => {
                let (opening, list) =
                    (format!("{name}.from_list("), self.contents(view, value, ground));
                self.show_inside(style, text, &opening, list, view.contents)
            }
            (Style::Source, _) => {
                self.show_inside(style, text, &format!("@{name}("), value, wrapped)
            }
            (Style::Inspect, Some(view)) => self.inspect_view(text, view, value, ground),
            (Style::Inspect, None) if is_custom => {
                self.call_custom(Ability::Inspect, (text, Head::Str), value, ground)
            }
            (Style::Inspect, None) => {
                self.show_inside(style, text, &format!("(@{name} "), value, wrapped)
            }
        }
    }

    fn inspect_view(&mut self, text: Value, view: View<'a>, value: Value, ground: Ground) -> Value {
        let (style, contents) = (Style::Inspect, self.contents(view, value, ground));
        let Some(element) = view.element(self.emitter.typing) else {
            return self.show(style, text, contents, view.contents);
        };
        self.show_elements(text, ["{", "}"], contents, element, |this, text, value| {
            if view.name != "Dict" {
                return this.show(style, text, value, element);
            }
            let entry = [String::new(), ": ".to_owned()].into_iter().zip(this.fields(element));
            this.show_parts(style, text, value, entry, "")
        })
    }
}
