//! The table that holds the types of one module.

use rustc_hash::FxHashMap;
use whittle_base::{Index, Name, Names, Pool, Slice};

use super::bound::{AbilityKey, Bound, BoundLink, Bounds};
use super::facts::{Facts, Flag, Level};
use super::implementor::{Implementor, MemberScheme, OpaqueKey};
use super::node::{Field, Location, OpaqueType, Tag, Type, TypeId, constants};
use super::variable::Variable;

/// The types of one module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Types {
    pub(crate) names: Names,
    pub(crate) nodes: Pool<Type>,
    pub(crate) lists: Pool<TypeId>,
    pub(crate) tags: Pool<Tag>,
    pub(crate) fields: Pool<Field>,
    pub(crate) opaques: Pool<OpaqueType>,
    /// The opaque types whose abilities need more than that each argument has them too.
    pub(crate) implementors: FxHashMap<OpaqueKey, Implementor>,
    pub(crate) bound_links: Pool<BoundLink>,
    pub(crate) origins: Pool<Location>,
    /// The names of the first few elements of tuples: as many as any tuple pattern has.
    pub(crate) digits: Vec<Name>,
    /// Runs parallel to `nodes`.
    pub(crate) facts: Vec<Facts>,
}

impl Types {
    /// The module's names, and after them those that imported types brought along.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The end of the links from `id`. Two variables are the same if this is.
    #[inline]
    pub fn find(&self, mut id: TypeId) -> TypeId {
        while let Type::Link(next) = self.nodes[id] {
            id = next;
        }
        id
    }

    /// The end of the links and aliases from `id`.
    #[inline]
    pub fn real(&self, mut id: TypeId) -> TypeId {
        while let Type::Link(next) | Type::Alias { real: next, .. } = self.nodes[id] {
            id = next;
        }
        id
    }

    /// The node at the end of the links from `id`.
    #[inline]
    pub fn get(&self, id: TypeId) -> Type {
        self.nodes[self.find(id)]
    }

    /// Parameters, arguments or payloads.
    #[inline]
    pub fn list(&self, list: Slice<TypeId>) -> &[TypeId] {
        &self.lists[list]
    }

    /// The tags of one [`Type::Union`] node.
    #[inline]
    pub fn tags(&self, tags: Slice<Tag>) -> &[Tag] {
        &self.tags[tags]
    }

    /// The fields of one [`Type::Record`] or [`Type::Tuple`] node.
    #[inline]
    pub fn fields(&self, fields: Slice<Field>) -> &[Field] {
        &self.fields[fields]
    }

    /// For an alias of a union that an annotation's result has opened, the tail that opened it. It
    /// is also the alias's last argument, after the written ones. The name holds while it has no
    /// tags.
    pub fn alias_tail(&self, id: TypeId) -> Option<TypeId> {
        let id = self.find(id);
        if let Type::Alias { arguments, .. } = self.nodes[id]
            && self.has(id, Flag::Opened)
        {
            self.list(arguments).last().copied()
        } else {
            None
        }
    }

    /// The identity of an opaque type.
    pub fn opaque(&self, opaque: Index<OpaqueType>) -> OpaqueType {
        self.opaques[opaque]
    }

    /// The node at the end of the links and aliases from `id`.
    #[inline]
    pub(crate) fn shape(&self, id: TypeId) -> Type {
        self.nodes[self.real(id)]
    }

    /// The variable that `id` stands for, if it is one.
    #[inline]
    pub(crate) fn variable(&self, id: TypeId) -> Option<Variable> {
        if let Type::Variable(variable) = self.shape(id) { Some(variable) } else { None }
    }

    /// Whether `id` is a variable that may still become anything.
    #[inline]
    pub(crate) fn is_flexible(&self, id: TypeId) -> bool {
        self.variable(id).is_some_and(Variable::is_flexible)
    }

    /// Whether `id` is a variable of an annotation whose definition is being checked.
    #[inline]
    pub(crate) fn is_rigid(&self, id: TypeId) -> bool {
        self.variable(id).is_some_and(Variable::is_rigid)
    }

    /// Whether `id` is the tail of a union in such an annotation's result.
    #[inline]
    pub(crate) fn is_output(&self, id: TypeId) -> bool {
        self.variable(id).is_some_and(Variable::is_output)
    }

    #[inline]
    pub(crate) fn is_union(&self, id: TypeId) -> bool {
        matches!(self.shape(id), Type::Union { .. } | Type::EmptyUnion)
    }

    /// Calls `visit` on each type that `node` holds directly.
    #[inline]
    pub(crate) fn each_child(&self, node: Type, mut visit: impl FnMut(TypeId)) {
        match node {
            Type::Link(inner)
            | Type::List(inner)
            | Type::Box(inner)
            | Type::Num(inner)
            | Type::Integer(inner)
            | Type::Fraction(inner) => visit(inner),
            Type::Alias { arguments, real, .. } => {
                self.lists[arguments].iter().copied().chain([real]).for_each(visit);
            }
            Type::Opaque { arguments, .. } => self.lists[arguments].iter().copied().for_each(visit),
            Type::Function { parameters, result, effect } => {
                self.lists[parameters].iter().copied().chain([result, effect]).for_each(visit);
            }
            Type::Record { fields, rest } | Type::Tuple { fields, rest } => {
                for field in &self.fields[fields] {
                    visit(field.value);
                    visit(field.presence);
                }
                visit(rest);
            }
            Type::Union { tags, rest } => {
                for tag in &self.tags[tags] {
                    self.lists[tag.payloads].iter().copied().for_each(&mut visit);
                }
                visit(rest);
            }
            Type::Variable(_) | Type::Precision(_) | constants!() => {}
        }
    }

    #[inline]
    pub(crate) fn level(&self, id: TypeId) -> Level {
        self.facts[self.find(id).position()].level
    }

    /// Whether the node `id` itself has a flag.
    #[inline]
    pub(crate) fn has(&self, id: TypeId, flag: Flag) -> bool {
        self.facts[id.position()].flags & flag.bit() != 0
    }

    /// Whether values can arrive in the variable `tail`. Those up to the level `outer` belong to
    /// enclosing definitions, which may put anything in them.
    pub(crate) fn is_live(&self, tail: TypeId, outer: Level) -> bool {
        self.has(tail, Flag::Live) || self.level(tail) <= outer || self.is_rigid(tail)
    }

    /// Whether `id` is a union, or a variable that may become one.
    #[inline]
    pub(crate) fn may_be_union(&self, id: TypeId) -> bool {
        self.is_union(id) || self.is_flexible(id)
    }

    /// Whether a type that includes `id` may differ from it.
    #[inline]
    pub(crate) fn may_widen(&self, id: TypeId) -> bool {
        self.may_be_union(id) || self.has(self.real(id), Flag::Narrowed)
    }

    /// Whether `id` is a record or tuple with fields.
    pub(crate) fn is_product(&self, id: TypeId) -> bool {
        matches!(self.shape(id), Type::Record { .. } | Type::Tuple { .. })
    }

    pub(crate) fn text(&self, name: Name) -> String {
        self.names.text(name).to_owned()
    }
}

/// Abilities.
impl Types {
    pub(crate) fn bounds(&self, bounds: Bounds) -> impl Iterator<Item = Bound> + '_ {
        let link = |index: Bounds| index.map(|index| self.bound_links[index]);
        std::iter::successors(link(bounds), move |last| link(last.next)).map(|link| link.bound)
    }

    /// A list that holds `bound` and all of `bounds`.
    pub(crate) fn with_bound(&mut self, bounds: Bounds, bound: Bound) -> Bounds {
        if self.bounds(bounds).any(|held| held.implies(bound)) {
            return bounds;
        }
        Some(self.bound_links.push(BoundLink { bound, next: bounds }))
    }

    pub(crate) fn ability_name(&self, ability: AbilityKey) -> &str {
        match ability {
            AbilityKey::Builtin(builtin) => builtin.name(),
            AbilityKey::Declared { name, .. } => self.names.text(name),
        }
    }

    /// The type of a member for `ty`, if that is an opaque type whose implementation is known.
    pub(crate) fn implementation(
        &self,
        ty: TypeId,
        ability: AbilityKey,
        member: u32,
    ) -> Option<MemberScheme> {
        let Type::Opaque { opaque, .. } = self.shape(ty) else { return None };
        let custom = &self.implementors.get(&self.opaques[opaque].key())?.custom;
        custom.iter().find(|it| it.ability == ability && it.member == member)?.scheme
    }
}
