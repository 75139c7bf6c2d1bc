//! Copying a type with some of its variables replaced, as each use of a polymorphic name needs.
//!
//! Copying `List a, U64 -> Result a [OutOfBounds]*` makes fresh variables for `a` and `*`, and new
//! nodes above them. `U64` and the list of tags hold no variable, so the copy shares them.

use smallvec::SmallVec;
use whittle_base::{Slice, ensure_stack};

use super::graph::{Store, Walk};
use crate::types::{
    ERROR, Entries, Field, Flag, GENERIC, Level, Records, Tag, Type, TypeId, Unions, constants,
};

/// One substitution. Types that it copies share their fresh variables.
///
/// No other walk may start while it is in use.
pub(crate) struct Copier {
    walk: Walk,
    /// Nodes below this level are shared.
    pub(crate) threshold: Level,
    /// The level of fresh variables.
    level: Level,
    /// A level that no variable inside a recursive copy exceeds.
    pub(crate) ceiling: Level,
    /// If it is `Some`, it collects the rows that are copied.
    pub(crate) rows: Option<Vec<TypeId>>,
}

impl Store {
    /// A substitution that replaces generic variables with fresh ones at `level`.
    pub(crate) fn copier(&mut self, level: Level) -> Copier {
        Copier { walk: self.start_walk(), threshold: GENERIC, level, ceiling: level, rows: None }
    }

    /// Makes `copier` replace `variable` with `replacement`.
    pub(crate) fn substitute(&mut self, copier: &Copier, variable: TypeId, replacement: TypeId) {
        let variable = self.find(variable);
        self.visit(copier.walk, variable);
        self.types.facts[variable.position()].image = replacement;
    }

    pub(crate) fn is_substituted(&self, copier: &Copier, variable: TypeId) -> bool {
        self.has_visited(copier.walk, self.find(variable))
    }

    #[inline]
    pub(crate) fn copy(&mut self, copier: &mut Copier, id: TypeId) -> TypeId {
        let id = self.find(id);
        if self.facts[id.position()].level < copier.threshold {
            return id;
        }
        self.copy_node(copier, id)
    }

    fn copy_node(&mut self, copier: &mut Copier, id: TypeId) -> TypeId {
        let facts = self.facts[id.position()];
        if self.has_visited(copier.walk, id) {
            return facts.image;
        }
        if self.is_exhausted() {
            return ERROR;
        }
        let node = self.nodes[id];
        if let Type::Variable(variable) = node {
            if facts.level != GENERIC {
                return id;
            }
            let fresh = self.add_at(Type::Variable(variable.released()), copier.level);
            self.types.facts[fresh.position()].flags = facts.flags & Flag::INHERITED;
            self.substitute(copier, id, fresh);
            return fresh;
        }
        let copy = self.add_at(Type::Error, copier.ceiling);
        self.substitute(copier, id, copy);
        self.types.facts[copy.position()].flags = facts.flags & Flag::INHERITED;
        let (node, level) = if let Type::Union { tags, rest } = node
            && self.has(id, Flag::GroundPayloads)
        {
            let rest = self.copy(copier, rest);
            (Type::Union { tags, rest }, self.level(rest))
        } else {
            let node = ensure_stack(|| self.map_children(node, |store, id| store.copy(copier, id)));
            (node, self.highest_level(node))
        };
        if let (Some(rows), Type::Union { .. } | Type::Record { .. } | Type::Tuple { .. }) =
            (&mut copier.rows, node)
        {
            rows.push(copy);
        }
        self.finish(copy, node, level);
        copy
    }

    /// A node like `node`, with `map` applied to each type that it holds.
    #[inline]
    pub(crate) fn map_children(
        &mut self,
        node: Type,
        mut map: impl FnMut(&mut Self, TypeId) -> TypeId,
    ) -> Type {
        let map = &mut map;
        match node {
            Type::List(inner) => Type::List(map(self, inner)),
            Type::Box(inner) => Type::Box(map(self, inner)),
            Type::Num(inner) => Type::Num(map(self, inner)),
            Type::Integer(inner) => Type::Integer(map(self, inner)),
            Type::Fraction(inner) => Type::Fraction(map(self, inner)),
            Type::Alias { name, arguments, real } => Type::Alias {
                name,
                arguments: self.map_list(arguments, map),
                real: map(self, real),
            },
            Type::Opaque { opaque, arguments } => {
                Type::Opaque { opaque, arguments: self.map_list(arguments, map) }
            }
            Type::Function { parameters, result, effect } => Type::Function {
                parameters: self.map_list(parameters, map),
                result: map(self, result),
                effect: map(self, effect),
            },
            Type::Record { fields, rest } => {
                Type::Record { fields: self.map_fields(fields, map), rest: map(self, rest) }
            }
            Type::Tuple { fields, rest } => {
                Type::Tuple { fields: self.map_fields(fields, map), rest: map(self, rest) }
            }
            Type::Union { tags, rest } => {
                Type::Union { tags: self.map_tags(tags, map), rest: map(self, rest) }
            }
            Type::Link(next) => Type::Link(map(self, next)),
            Type::Variable(_) | Type::Precision(_) | constants!() => node,
        }
    }

    /// The same slice if `map` changes nothing in it. So do the two functions below.
    pub(crate) fn map_list(
        &mut self,
        list: Slice<TypeId>,
        map: &mut impl FnMut(&mut Self, TypeId) -> TypeId,
    ) -> Slice<TypeId> {
        let mut mapped = SmallVec::<[TypeId; 8]>::new();
        for item in list.indices() {
            mapped.push(map(self, self.lists[item]));
        }
        if *mapped == self.lists[list] { list } else { self.add_list(&mapped) }
    }

    pub(crate) fn map_tags(
        &mut self,
        tags: Slice<Tag>,
        map: &mut impl FnMut(&mut Self, TypeId) -> TypeId,
    ) -> Slice<Tag> {
        self.spend(tags.len());
        let mut mapped = Entries::<Unions>::new();
        for tag in tags.indices() {
            let tag = self.types.tags[tag];
            mapped.push(Tag { payloads: self.map_list(tag.payloads, map), ..tag });
        }
        if *mapped == self.types.tags[tags] { tags } else { self.add_entries::<Unions>(&mapped) }
    }

    fn map_fields(
        &mut self,
        fields: Slice<Field>,
        map: &mut impl FnMut(&mut Self, TypeId) -> TypeId,
    ) -> Slice<Field> {
        self.spend(fields.len());
        let mut mapped = Entries::<Records>::new();
        for field in fields.indices() {
            let Field { name, value, presence } = self.types.fields[field];
            mapped.push(Field { name, value: map(self, value), presence: map(self, presence) });
        }
        if *mapped == self.types.fields[fields] {
            fields
        } else {
            self.add_entries::<Records>(&mapped)
        }
    }
}
