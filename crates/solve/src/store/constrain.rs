//! Demands on a type other than equality: abilities, and room for number literals.
//!
//! `x == y` asks `Eq` of a type. Asked of `List a` it passes to `a`, where it waits on the variable
//! until that is bound. The literal `300` likewise rules out `U8` and `I8` for its variable.
//!
//! Asked of an opaque type that derives it, an ability passes to what that wraps. If the type
//! implements it by hand, it must be one that each implementation takes: with
//! `label : Bag a -> Str where a implements Label`, asking `Label` of `Bag x` asks it of `x`.

use smallvec::SmallVec;
use whittle_base::{Slice, ensure_stack};
use whittle_canonicalize::{Abilities, Ability};

use super::clash::{Clash, ClashKind, Unified};
use super::graph::Store;
use crate::types::{
    AbilityKey, Bound, Bounds, Flag, MODULE, MemberScheme, NumberTypes, OpaqueType, PRESENT, Type,
    TypeId, Variable, constants, number_type,
};

/// What a type is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Demand {
    abilities: Abilities,
    bounds: Bounds,
    /// The number types that it may not be.
    excluded: NumberTypes,
}

impl Demand {
    pub(crate) const NONE: Self = Self::of(Variable::FLEXIBLE);

    pub(crate) fn abilities(abilities: Abilities) -> Self {
        Self { abilities, ..Self::NONE }
    }

    pub(crate) fn excluding(excluded: NumberTypes) -> Self {
        Self { excluded, ..Self::NONE }
    }

    /// What has been asked of a variable, and so is asked of the type that it becomes.
    pub(crate) const fn of(Variable { abilities, bounds, excluded, .. }: Variable) -> Self {
        Self { abilities, bounds, excluded }
    }
}

/// The opaque types whose bodies one request has gone into, with their arguments.
type Unfolded = Vec<(OpaqueType, Slice<TypeId>)>;

impl Store {
    /// Makes a demand of a type. If the type cannot meet it, nothing changes.
    pub(crate) fn constrain(&mut self, id: TypeId, demand: Demand) -> Unified {
        self.transaction(|store| store.impose(id, demand))
    }

    /// Likewise, but the rigid variables from the node `first` on gain what they lack. An
    /// annotation with `Dict k v` says that its `k` can be a key.
    pub(crate) fn grant(&mut self, id: TypeId, demand: Demand, first: TypeId) -> Unified {
        self.grants_from = Some(first);
        let result = self.constrain(id, demand);
        self.grants_from = None;
        result
    }

    /// Asks one ability of a type. If the type lacks it, nothing changes.
    pub(crate) fn constrain_to(&mut self, id: TypeId, bound: Bound) -> Unified {
        self.transaction(|store| store.require(id, bound))
    }

    #[inline]
    pub(super) fn impose(&mut self, id: TypeId, demand: Demand) -> Unified {
        if demand.excluded != NumberTypes::NONE {
            self.exclude(id, demand.excluded)?;
        }
        if demand.abilities == Abilities::NONE && demand.bounds.is_none() {
            return Ok(());
        }
        let builtin = demand.abilities.iter().map(|it| Bound::whole(AbilityKey::Builtin(it)));
        let bounds: SmallVec<[Bound; 4]> = builtin.chain(self.bounds(demand.bounds)).collect();
        bounds.into_iter().try_for_each(|bound| self.require(id, bound))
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

    fn require(&mut self, root: TypeId, bound: Bound) -> Unified {
        // The kind of a number has no values, so it meets any bound that does not rule floats out.
        // `x == 0` does not, while the kind of `x` is open.
        let is_met = match (self.shape(root), bound.ability) {
            (_, AbilityKey::Builtin(Ability::Hash))
            | (Type::Precision(_), AbilityKey::Builtin(Ability::Eq)) => false,
            (kind, _) => matches!(kind, Type::Integer(_) | Type::Fraction(_) | Type::Precision(_)),
        };
        if is_met {
            return Ok(());
        }
        let (floor, mut unfolded) = (self.stack.len(), Unfolded::new());
        self.stack.push(root);
        while let Some(id) = self.pop_above(floor) {
            self.spend(1);
            let result = self.require_of(self.real(id), bound, &mut unfolded);
            if result.is_err() || self.is_exhausted() {
                self.stack.truncate(floor);
                return result;
            }
        }
        Ok(())
    }

    /// Asks an ability of one node, and puts the types that must have it too on the stack.
    fn require_of(&mut self, id: TypeId, bound: Bound, unfolded: &mut Unfolded) -> Unified {
        let has_it = match (self.nodes[id], bound.ability) {
            (Type::Error, _) => true,
            (Type::Variable(variable), _) => self.ask_variable(id, variable, bound),
            (_, AbilityKey::Builtin(ability)) if self.has(id, flag_of(ability)) => true,
            (Type::Opaque { opaque, arguments }, _) => {
                return self.require_of_opaque(
                    id,
                    (self.opaques[opaque], arguments),
                    bound,
                    unfolded,
                );
            }
            (Type::Precision(number), AbilityKey::Builtin(Ability::Eq | Ability::Hash))
                if number.is_float() =>
            {
                return Err(lacks(number_type(number), bound));
            }
            (_, AbilityKey::Builtin(ability)) => self.ask_parts(id, ability),
            (_, AbilityKey::Declared { .. }) => false,
        };
        if has_it { Ok(()) } else { Err(lacks(id, bound)) }
    }

    /// Says whether a variable has an ability, or has been given it.
    fn ask_variable(&mut self, id: TypeId, variable: Variable, bound: Bound) -> bool {
        let mut asked = variable;
        match bound.ability {
            AbilityKey::Builtin(it) => asked.abilities = asked.abilities.union(Abilities::only(it)),
            AbilityKey::Declared { .. } => {
                asked.bounds = self.types.with_bound(asked.bounds, bound)
            }
        }
        let may_gain = !variable.is_rigid() || self.grants_from.is_some_and(|first| id >= first);
        if asked != variable && may_gain {
            self.set(id, Type::Variable(asked));
        }
        asked == variable || may_gain
    }

    /// Says whether a structure has a built-in ability as long as its parts do.
    fn ask_parts(&mut self, id: TypeId, ability: Ability) -> bool {
        let (is_compared, is_read) =
            (matches!(ability, Ability::Eq | Ability::Hash), ability == Ability::Decoding);
        match self.nodes[id] {
            Type::Function { .. } => return false,
            Type::Union { .. } | Type::EmptyUnion if is_read => return false,
            Type::Box(_) if !is_compared => return ability == Ability::Inspect,
            Type::Num(_) if !is_compared => {}
            Type::Integer(_) => {}
            Type::Record { fields, rest } | Type::Tuple { fields, rest } => {
                let fields = &self.types.fields[fields];
                if is_read && fields.iter().any(|field| self.types.real(field.presence) != PRESENT)
                {
                    return false;
                }
                self.stack.push(rest);
                self.stack.extend(fields.iter().map(|field| field.value));
            }
            Type::Variable(_)
            | Type::Link(_)
            | Type::Alias { .. }
            | Type::Opaque { .. }
            | Type::List(_)
            | Type::Box(_)
            | Type::Num(_)
            | Type::Fraction(_)
            | Type::Precision(_)
            | Type::Union { .. }
            | constants!() => self.push_children(id),
        }
        self.set_flag(id, flag_of(ability), true);
        true
    }

    fn require_of_opaque(
        &mut self,
        id: TypeId,
        (opaque, arguments): (OpaqueType, Slice<TypeId>),
        bound: Bound,
        unfolded: &mut Unfolded,
    ) -> Unified {
        let implementor = self.implementors.get(&opaque.key());
        let is_listed = match bound.ability {
            AbilityKey::Builtin(ability) => opaque.abilities.contains(ability),
            AbilityKey::Declared { .. } => {
                implementor.is_some_and(|it| it.declared.contains(&bound.ability))
            }
        };
        if !is_listed && bound.ability != AbilityKey::Builtin(Ability::Inspect) {
            return Err(lacks(id, bound));
        }
        if !is_listed || arguments.is_empty() {
            return Ok(());
        }
        let body = implementor.and_then(|it| it.body);
        let custom = implementor.iter().flat_map(|it| &it.custom);
        let needed = custom
            .filter(|it| bound.implies(Bound { ability: it.ability, member: Some(it.member) }));
        let schemes: SmallVec<[_; 2]> = needed.map(|it| it.scheme).collect();
        if !schemes.is_empty() {
            return self.fit_implementations(id, bound, &schemes);
        }
        let AbilityKey::Builtin(ability) = bound.ability else { return Ok(()) };
        self.set_flag(id, flag_of(ability), true);
        match body {
            Some(body) => self.unfold(id, (opaque, arguments), body, unfolded),
            None => self.push_children(id),
        }
        Ok(())
    }

    /// Makes an opaque type one that each of some implementations takes.
    fn fit_implementations(
        &mut self,
        id: TypeId,
        bound: Bound,
        schemes: &[Option<MemberScheme>],
    ) -> Unified {
        if schemes.iter().any(Option::is_none) {
            self.postponed.push((id, bound));
        }
        for scheme in schemes.iter().flatten() {
            let mut copier = self.copier(self.level(id).max(MODULE));
            let taken = self.copy(&mut copier, scheme.implementer);
            ensure_stack(|| self.unify_types(taken, id)).map_err(|clash| {
                if matches!(clash.kind, ClashKind::Ability { .. }) {
                    clash
                } else {
                    lacks(id, bound)
                }
            })?;
        }
        Ok(())
    }

    /// Puts what an opaque type wraps on the stack, unless that has been there.
    fn unfold(
        &mut self,
        id: TypeId,
        (opaque, arguments): (OpaqueType, Slice<TypeId>),
        (parameters, wrapped): (Slice<TypeId>, TypeId),
        unfolded: &mut Unfolded,
    ) {
        self.spend(unfolded.len());
        let nodes = |list| self.list(list).iter().map(|&id| self.real(id));
        if unfolded.iter().any(|&(other, more)| other == opaque && nodes(more).eq(nodes(arguments)))
        {
            return;
        }
        unfolded.push((opaque, arguments));
        let mut copier = self.copier(self.level(id).max(MODULE));
        for (parameter, argument) in parameters.indices().zip(arguments.indices()) {
            self.substitute(&copier, self.lists[parameter], self.lists[argument]);
        }
        let wrapped = self.copy(&mut copier, wrapped);
        self.stack.push(wrapped);
    }
}

fn lacks(lacking: TypeId, bound: Bound) -> Box<Clash> {
    ClashKind::Ability { lacking, ability: bound.ability }.into()
}

/// The flag of the types that are known to have an ability.
fn flag_of(ability: Ability) -> Flag {
    match ability {
        Ability::Eq => Flag::HasEq,
        Ability::Hash => Flag::HasHash,
        Ability::Inspect => Flag::HasInspect,
        Ability::Encoding => Flag::HasEncoding,
        Ability::Decoding => Flag::HasDecoding,
        unknown => unreachable!("no rule covers the ability {unknown:?}"),
    }
}
