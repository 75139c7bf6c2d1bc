//! Demands on a type other than equality: abilities, and room for number literals.
//!
//! `x == y` asks `Eq` of a type. Asked of `List a` it passes to `a`, where it waits on the variable
//! until that is bound. The literal `300` likewise rules out `U8` and `I8` for its variable.

use whittle_canonicalize::{Abilities, Ability};

use super::clash::{ClashKind, Unified};
use super::graph::Store;
use crate::types::{Flag, NumberTypes, Type, TypeId, Variable, constants, number_type};

/// What a type is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub(crate) abilities: Abilities,
    /// The number types that it may not be.
    pub(crate) excluded: NumberTypes,
    /// The node from which on rigid variables gain the abilities. An annotation with `Dict k v`
    /// says that its `k` can be a key.
    pub(crate) grants_from: Option<TypeId>,
}

impl Demand {
    pub(crate) fn abilities(abilities: Abilities) -> Self {
        Self { abilities, excluded: NumberTypes::NONE, grants_from: None }
    }

    pub(crate) fn excluding(excluded: NumberTypes) -> Self {
        Self { excluded, ..Self::abilities(Abilities::NONE) }
    }

    /// What has been asked of a variable, and so is asked of the type that it becomes.
    pub(crate) fn of(variable: Variable) -> Self {
        Self { excluded: variable.excluded, ..Self::abilities(variable.abilities) }
    }
}

impl Store {
    /// Makes a demand of a type. If the type cannot meet it, nothing changes.
    pub(crate) fn constrain(&mut self, id: TypeId, demand: Demand) -> Unified {
        self.transaction(|store| store.impose(id, demand))
    }

    #[inline]
    pub(super) fn impose(&mut self, id: TypeId, demand: Demand) -> Unified {
        if demand.excluded != NumberTypes::NONE {
            self.exclude(id, demand.excluded)?;
        }
        if demand.abilities == Abilities::NONE {
            return Ok(());
        }
        demand.abilities.iter().try_for_each(|ability| {
            let floor = self.stack.len();
            let result = self.require(id, ability, demand.grants_from);
            self.stack.truncate(floor);
            result
        })
    }

    fn exclude(&mut self, mut id: TypeId, excluded: NumberTypes) -> Unified {
        while let Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner) = self.shape(id) {
            id = inner;
        }
        let id = self.real(id);
        if let Type::Precision(number) = self.nodes[id]
            && excluded.contains(number)
        {
            return Err(ClashKind::Range(number).into());
        }
        if let Type::Variable(variable) = self.nodes[id]
            && variable.excluded.union(excluded) != variable.excluded
        {
            let excluded = variable.excluded.union(excluded);
            self.set(id, Type::Variable(Variable { excluded, ..variable }));
        }
        Ok(())
    }

    fn require(&mut self, root: TypeId, ability: Ability, grants_from: Option<TypeId>) -> Unified {
        let done = match ability {
            Ability::Eq => Flag::HasEq,
            Ability::Hash => Flag::HasHash,
            Ability::Inspect => Flag::HasInspect,
            Ability::Encoding | Ability::Decoding => return Ok(()),
            unknown => unreachable!("no rule covers the ability {unknown:?}"),
        };
        // `x == 0` asks nothing of the kind of number, so `x` may turn out to be a float.
        if ability == Ability::Eq && matches!(self.nodes[self.real(root)], Type::Fraction(_)) {
            return Ok(());
        }
        let is_granted = |id| grants_from.is_some_and(|first| id >= first);
        let inspects = ability == Ability::Inspect;
        let floor = self.stack.len();
        self.stack.push(root);
        while let Some(id) = self.pop_above(floor) {
            let id = self.real(id);
            self.spend(1);
            let lacks = |lacking| Err(ClashKind::Ability { lacking, ability }.into());
            match self.nodes[id] {
                _ if self.has(id, done) => {}
                Type::Variable(variable) if variable.abilities.contains(ability) => {}
                Type::Variable(variable) if variable.is_rigid() && !is_granted(id) => {
                    return lacks(id);
                }
                Type::Variable(variable) => {
                    let abilities = variable.abilities.union(Abilities::only(ability));
                    self.set(id, Type::Variable(Variable { abilities, ..variable }));
                }
                Type::Function { .. } => return lacks(id),
                Type::Precision(number) if number.is_float() && !inspects => {
                    return lacks(number_type(number));
                }
                Type::Integer(_) => {}
                Type::Num(_) | Type::Box(_) if inspects => {}
                Type::Opaque { opaque, .. }
                    if !self.opaques[opaque].abilities.contains(ability) =>
                {
                    if !inspects {
                        return lacks(id);
                    }
                }
                Type::Record { fields, rest } | Type::Tuple { fields, rest } => {
                    self.set_flag(id, done, true);
                    self.stack.push(rest);
                    self.stack.extend(self.types.fields[fields].iter().map(|field| field.value));
                }
                Type::Link(_)
                | Type::Alias { .. }
                | Type::Opaque { .. }
                | Type::List(_)
                | Type::Box(_)
                | Type::Num(_)
                | Type::Fraction(_)
                | Type::Precision(_)
                | Type::Union { .. }
                | constants!() => {
                    self.set_flag(id, done, true);
                    self.push_children(id);
                }
            }
        }
        Ok(())
    }
}
