//! The intrinsics that take any type apart and put it together, for the library's derived code.
//!
//! ```text
//! walk_parts({ a: 1, b: "x" }, state, step)   is   step(step(state, "a", 1), "b", "x")
//! assemble(source, take)                      is   { a: take(source, 0), b: take(source, 1) }
//! ```
//!
//! `step` and `take` are generic, and each call is of the copy for its part's type.

use whittle_base::NumberType;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Managed, Unary, Value, Values};

use super::deriver::{Deriver, Part};
use crate::ground::{Ground, GroundList, Head, RowKind};
use crate::top_level::Referent;

/// An intrinsic whose last argument is the name of a function for each part.
#[derive(Clone, Copy)]
pub(crate) enum PerPart {
    WalkParts,
    WalkTypes,
    Assemble,
}

impl PerPart {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "walk_parts" => Some(Self::WalkParts),
            "walk_types" => Some(Self::WalkTypes),
            "assemble" => Some(Self::Assemble),
            _ => None,
        }
    }
}

impl<'a> Deriver<'_, 'a> {
    /// The result of an intrinsic of the function type `ground`, given its other arguments.
    pub(crate) fn per_part(
        &mut self,
        intrinsic: PerPart,
        ground: Ground,
        arguments: &[Value],
        function: Referent<'a>,
    ) -> Value {
        let (parameters, result) = self.grounds().signature(ground);
        let step = Step { function, state: result };
        match intrinsic {
            PerPart::WalkParts => self.walk_parts(arguments[0], parameters[0], arguments[1], step),
            PerPart::WalkTypes => {
                let whole = self.grounds().children(parameters[0])[0];
                self.walk_types(whole, arguments[1], step)
            }
            PerPart::Assemble => self.assemble(arguments[0], parameters[0], result, function),
        }
    }

    fn walk_parts(&mut self, value: Value, whole: Ground, state: Value, step: Step<'a>) -> Value {
        if let Some(wrapped) = self.emitter.typing.wrapped(whole) {
            return self.step(step, state, "", value, wrapped);
        }
        if self.grounds().head(whole) == Head::Box {
            let (value, content) = self.unbox(value, whole);
            return self.step(step, state, "", value, content);
        }
        let walk = |this: &mut Self, parts: &[Part]| {
            parts.iter().fold(state, |state, &part| {
                let (name, value) = (this.part_name(whole, part.index), this.part(value, part));
                this.step(step, state, &name, value, part.ground)
            })
        };
        if !self.grounds().is_union(whole) {
            return walk(self, &self.fields(whole));
        }
        let variants = self.payloads(whole);
        let layout = self.emitter.layout(step.state);
        self.by_variant(value, variants.len(), layout, |this, at| walk(this, &variants[at].1))
    }

    fn walk_types(&mut self, whole: Ground, mut state: Value, step: Step<'a>) -> Value {
        for (index, part) in self.part_types(whole).into_iter().enumerate() {
            let list = self.emitter.typing.grounds.intern(Head::List, &[part]);
            let (name, none) =
                (self.part_name(whole, index), self.emitter.emit(Managed::List, &[], list));
            state = self.step(step, state, &name, none, list);
        }
        state
    }

    fn assemble(
        &mut self,
        source: Value,
        from: Ground,
        whole: Ground,
        take: Referent<'a>,
    ) -> Value {
        let word = self.emitter.typing.grounds.leaf(Head::Number(NumberType::U64));
        let types = self.part_types(whole);
        let part = |(index, part)| {
            let index = self.emitter.builder.word(index);
            self.call(take, &[from, word, part], &[source, index])
        };
        let parts: Values = (0..).zip(types).map(part).collect();
        if self.grounds().is_product(whole) { self.emitter.record(&parts, whole) } else { parts[0] }
    }

    fn part_types(&mut self, whole: Ground) -> GroundList {
        match self.emitter.typing.wrapped(whole) {
            Some(wrapped) => GroundList::from_slice(&[wrapped]),
            None => self.grounds().children(whole).into(),
        }
    }

    fn part_name(&self, whole: Ground, index: usize) -> String {
        let is_named = self.grounds().row_kind(whole) == Some(RowKind::Record);
        if is_named { self.grounds().label_text(whole, index) } else { "" }.to_owned()
    }

    fn step(&mut self, step: Step<'a>, state: Value, name: &str, part: Value, of: Ground) -> Value {
        let text = self.emitter.typing.grounds.leaf(Head::Str);
        let name = self.emitter.builder.text(name);
        self.call(step.function, &[step.state, text, of, step.state], &[state, name, part])
    }

    /// The tag of a union, or `@` and the name of an opaque type.
    pub(crate) fn tag_name(&mut self, value: Value, whole: Ground) -> Value {
        if let Some(name) = self.opaque_name(whole) {
            return self.emitter.builder.text(&format!("@{name}"));
        }
        let tags = self.emitter.represent(whole).tags.clone();
        self.by_variant(value, tags.len(), LayoutId::STR, |this, variant| {
            let name = this.grounds().label_text(whole, tags[variant]).to_owned();
            this.emitter.builder.text(&name)
        })
    }

    /// The position of a union's tag. It counts the tags that cannot be built, as variants do not.
    pub(crate) fn tag_index(&mut self, value: Value, union: Ground) -> Value {
        let tags = self.emitter.represent(union).tags.clone();
        if tags.len() < self.grounds().width(union) {
            let position = |this: &mut Self, at: usize| this.emitter.builder.word(tags[at] as u64);
            return self.by_variant(value, tags.len(), LayoutId::U64, position);
        }
        let variant = self.emitter.discriminant(value);
        self.emitter.builder.emit(Unary::Convert, &[variant], LayoutId::U64)
    }
}

/// The function that a walk calls for each part, and the type of its state.
#[derive(Clone, Copy)]
struct Step<'a> {
    function: Referent<'a>,
    state: Ground,
}
