//! Copies types from another module's table, with every variable in them generic.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};

use crate::store::Store;
use crate::types::{
    AbilityKey, Bound, Custom, EMPTY_UNION, Field, Flag, GENERIC, GROUND, Implementor,
    MemberScheme, OpaqueType, PREDEFINED, Records, Tag, Type, TypeId, Types, Unions, Variable,
    constants,
};

pub(super) struct Transfer<'a> {
    pub(super) from: &'a Types,
    pub(super) to: &'a mut Store,
    pub(super) copies: &'a mut FxHashMap<TypeId, TypeId>,
    pub(super) outputs: &'a mut FxHashSet<TypeId>,
}

impl Transfer<'_> {
    pub(super) fn copy(&mut self, id: TypeId) -> TypeId {
        let id = self.from.find(id);
        self.to.has_empty_type |= id == EMPTY_UNION;
        self.to.has_shared_rows |= self.from.has(id, Flag::Shared);
        if id.position() < PREDEFINED {
            return id;
        }
        if let Some(&copy) = self.copies.get(&id) {
            return copy;
        }
        let level = if self.from.level(id) == GROUND { GROUND } else { GENERIC };
        let copy = self.to.add_at(Type::Error, level);
        self.copies.insert(id, copy);
        if matches!(self.from.nodes[id], Type::Variable(variable) if variable.is_output())
            && !self.from.has(id, Flag::Live)
        {
            self.outputs.insert(copy);
        }
        let node = ensure_stack(|| self.node(self.from.nodes[id]));
        self.to.finish(copy, node, level);
        self.to.types.facts[copy.position()].flags =
            self.from.facts[id.position()].flags & Flag::INHERITED;
        copy
    }

    fn node(&mut self, node: Type) -> Type {
        match node {
            Type::Variable(variable) => {
                let mut bounds = None;
                for bound in self.from.bounds(variable.bounds) {
                    let bound = Bound { ability: self.ability(bound.ability), ..bound };
                    bounds = self.to.types.with_bound(bounds, bound);
                }
                Type::Variable(Variable { bounds, ..variable.released() })
            }
            Type::List(inner) => Type::List(self.copy(inner)),
            Type::Box(inner) => Type::Box(self.copy(inner)),
            Type::Num(inner) => Type::Num(self.copy(inner)),
            Type::Integer(inner) => Type::Integer(self.copy(inner)),
            Type::Fraction(inner) => Type::Fraction(self.copy(inner)),
            Type::Alias { name, arguments, real } => Type::Alias {
                name: self.name(name),
                arguments: self.list(arguments),
                real: self.copy(real),
            },
            Type::Opaque { opaque, arguments } => {
                let opaque = self.from.opaques[opaque];
                self.implementor(opaque);
                let opaque = OpaqueType { name: self.name(opaque.name), ..opaque };
                Type::Opaque {
                    opaque: self.to.types.opaques.push(opaque),
                    arguments: self.list(arguments),
                }
            }
            Type::Function { parameters, result, effect } => Type::Function {
                parameters: self.list(parameters),
                result: self.copy(result),
                effect: self.copy(effect),
            },
            Type::Record { fields, rest } => {
                Type::Record { fields: self.fields(fields), rest: self.copy(rest) }
            }
            Type::Tuple { fields, rest } => {
                Type::Tuple { fields: self.fields(fields), rest: self.copy(rest) }
            }
            Type::Union { tags, rest } => {
                // The end of a closed union is not a use of `[]` as a type.
                let closed = self.from.find(rest) == EMPTY_UNION;
                self.to.has_empty_type |= closed && tags.is_empty();
                Type::Union {
                    tags: self.tags(tags),
                    rest: if closed { EMPTY_UNION } else { self.copy(rest) },
                }
            }
            Type::Link(next) => Type::Link(self.copy(next)),
            Type::Precision(_) | constants!() => node,
        }
    }

    /// Brings along how an opaque type has its abilities, unless that is known.
    fn implementor(&mut self, opaque: OpaqueType) {
        let Some(Implementor { declared, body, custom }) =
            self.from.implementors.get(&opaque.key())
        else {
            return;
        };
        let Entry::Vacant(entry) = self.to.types.implementors.entry(opaque.key()) else { return };
        // Its parts mention the type again.
        entry.insert(Implementor::default());
        let copy_custom = |&Custom { ability, member, scheme }| Custom {
            ability: self.ability(ability),
            member,
            scheme: scheme.map(|scheme| self.scheme(scheme)),
        };
        let implementor = Implementor {
            custom: custom.iter().map(copy_custom).collect(),
            declared: declared.iter().map(|&ability| self.ability(ability)).collect(),
            body: body.map(|(parameters, wrapped)| (self.list(parameters), self.copy(wrapped))),
        };
        self.to.types.implementors.insert(opaque.key(), implementor);
    }

    pub(super) fn scheme(
        &mut self,
        MemberScheme { ty, implementer }: MemberScheme,
    ) -> MemberScheme {
        MemberScheme { ty: self.copy(ty), implementer: self.copy(implementer) }
    }

    pub(super) fn ability(&mut self, ability: AbilityKey) -> AbilityKey {
        match ability {
            AbilityKey::Builtin(_) => ability,
            AbilityKey::Declared { module, id, name } => {
                AbilityKey::Declared { module, id, name: self.name(name) }
            }
        }
    }

    pub(super) fn name(&mut self, name: Name) -> Name {
        self.to.types.names.intern(self.from.names.text(name))
    }

    pub(super) fn list(&mut self, list: Slice<TypeId>) -> Slice<TypeId> {
        let items: SmallVec<[_; 8]> =
            self.from.lists[list].iter().map(|&id| self.copy(id)).collect();
        self.to.add_list(&items)
    }

    fn tags(&mut self, tags: Slice<Tag>) -> Slice<Tag> {
        let mut tags = self.from.tags[tags].to_vec();
        for tag in &mut tags {
            let origin = self.to.add_origin(self.from.origins[tag.origin]);
            *tag = Tag { name: self.name(tag.name), payloads: self.list(tag.payloads), origin };
        }
        tags.sort_unstable_by_key(|tag| tag.name);
        self.to.add_entries::<Unions>(&tags)
    }

    fn fields(&mut self, fields: Slice<Field>) -> Slice<Field> {
        let mut fields = self.from.fields[fields].to_vec();
        for field in &mut fields {
            let (value, presence) = (self.copy(field.value), self.copy(field.presence));
            *field = Field { name: self.name(field.name), value, presence };
        }
        fields.sort_unstable_by_key(|field| field.name);
        self.to.add_entries::<Records>(&fields)
    }
}
