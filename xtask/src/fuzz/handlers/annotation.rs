//! The annotations of handlers, which are close to the truth about their bodies.

use super::tags::{Flow, Kind, TagSet, tag_name};
use super::{Generator, Handler, Style};
use crate::fuzz::syntax::{Declaration, Product, Type, Variant};

/// The alias for the union of all tags, in which every inner row is that union again.
pub(super) const DEEP: &str = "Deep";

impl Generator<'_> {
    pub(super) fn deep_alias(&mut self) -> Declaration {
        let slip_chance = std::mem::take(&mut self.slip_chance);
        let union = self.union(TagSet::NAMED, None, &Type::named(DEEP));
        self.slip_chance = slip_chance;
        Declaration { head: Type::named(DEEP), is_opaque: false, ty: union }
    }

    /// A type for a function whose body names the tags `named` of its subject. Callers go by the
    /// type, so `handler` is made to agree with it.
    pub(super) fn annotate(&mut self, handler: &mut Handler, named: TagSet) -> Type {
        let inner = self.inner_row();
        let is_open = handler.accepts.is_open() && self.percent(70);
        // Now and then a local function shares the row name `r` with the function around it.
        let row = is_open.then(|| if self.percent(15) { "r".to_owned() } else { self.fresh('r') });
        // Tags that the body does not name: few in front of a row, and many in a closed union.
        let extra = TagSet::random(self.random);
        let extra = if is_open {
            extra & TagSet::random(self.random)
        } else {
            extra | TagSet::random(self.random)
        };
        let mut input = (named | extra) & handler.accepts & TagSet::NAMED;
        let mut output = handler.flow.added | input & handler.flow.passed;
        let passes = handler.flow.passed.is_open();
        if self.style == Style::Plain && passes {
            input = input | output;
            output = input;
        } else if self.percent(25) {
            output = output | TagSet::of(self.tag_among(TagSet::NAMED));
        }

        let mut parameters = vec![self.holding(handler.subject, input, row.clone(), &inner)];
        if handler.has_second {
            let tags =
                if self.style == Style::Plain || self.percent(60) { input } else { input & extra };
            let written = self.holding(Kind::Row, tags, row.clone(), &inner);
            parameters.push(if self.percent(35) { Type::named("_") } else { written });
        }
        parameters.push(Type::named("U8"));
        let result = match self.random.u8(..8) {
            0 => Type::named("_"),
            _ => self.holding(handler.result, output, row.filter(|_| passes), &inner),
        };
        handler.accepts = if is_open { TagSet::ALL } else { input };
        let passed = if is_open && passes { !input } else { TagSet::NONE };
        handler.flow = Flow { added: output, passed };
        Type::function(parameters, result)
    }

    /// A type for a local value.
    pub(super) fn annotate_value(&mut self, flow: Flow) -> Type {
        let inner = self.inner_row();
        let is_open = flow.passed.is_open() && self.percent(70);
        let tags = if is_open { flow.added } else { flow.added | flow.passed };
        let tags = tags | TagSet::of(self.tag_among(TagSet::NAMED));
        self.holding(Kind::Row, tags, is_open.then(|| "_".to_owned()), &inner)
    }

    /// The type of the rows in payloads.
    fn inner_row(&mut self) -> Type {
        let hole = Type::named("_");
        match self.random.u8(..10) {
            0 => self.union(TagSet::LEAVES, None, &hole),
            1 => {
                let (tags, row) = (TagSet::random(self.random) & TagSet::LEAVES, self.fresh('s'));
                self.union(tags, Some(row), &hole)
            }
            2..4 => Type::named(DEEP),
            _ => hole,
        }
    }

    /// A type of some kind whose outermost row has these tags, unless the generator slips.
    fn holding(
        &mut self,
        kind: Kind,
        mut tags: TagSet,
        mut row: Option<String>,
        inner: &Type,
    ) -> Type {
        if self.slips() {
            tags = tags & !TagSet::of(self.tag_among(tags));
        }
        if self.slips() {
            row = self.random.bool().then(|| self.fresh('r'));
        }
        match kind {
            Kind::Row => self.union(tags, row, inner),
            Kind::Result => Type::Named(
                "Result".to_owned(),
                vec![type_of(self.success, inner), self.union(tags, row, inner)],
            ),
            Kind::Record => type_of(kind, &self.union(tags, row, inner)),
            Kind::Pair => {
                let first = self.union(tags, row, inner);
                let second = if self.percent(50) { first.clone() } else { Type::named("_") };
                Type::Product(Product::Tuple, vec![first, second])
            }
            _ => type_of(kind, inner),
        }
    }

    pub(super) fn union(&mut self, tags: TagSet, row: Option<String>, inner: &Type) -> Type {
        let variant = |tag| Variant {
            tag: tag_name(tag),
            payloads: self.payloads_of(tag).iter().map(|&kind| type_of(kind, inner)).collect(),
        };
        match (tags.tags().into_iter().map(variant).collect::<Vec<_>>(), row) {
            (tags, Some(row)) if tags.is_empty() && self.percent(30) => Type::named(&row),
            (tags, row) => Type::Union(tags, row),
        }
    }
}

fn type_of(kind: Kind, row: &Type) -> Type {
    match kind {
        Kind::Row => row.clone(),
        Kind::Result => Type::named("_"),
        Kind::Small => Type::named("U8"),
        Kind::Large => Type::named("U64"),
        Kind::Text => Type::named("Str"),
        Kind::Texts => Type::list(Type::named("Str")),
        Kind::Rows => Type::list(row.clone()),
        Kind::Pair => Type::Product(Product::Tuple, vec![row.clone(), row.clone()]),
        Kind::Record => Type::Product(Product::Record, vec![row.clone(), Type::named("Str")]),
    }
}
