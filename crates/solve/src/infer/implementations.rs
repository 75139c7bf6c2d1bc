//! The implementations that opaque types list.
//!
//! Each is solved like any definition, and then unified with its member, with the opaque type as
//! the implementer. The result is kept with the opaque type, for every module that meets that.

use whittle_base::Name;
use whittle_canonicalize::{
    AbilityId, AbilityName, AbilityProblem, BinderId, ExprId, Implementation, TypeDeclarationId,
};

use super::state::{Implemented, Inference, Listing};
use crate::interface::Member;
use crate::mismatch::Expected;
use crate::problem::{Context, ProblemKind};
use crate::types::{
    AbilityKey, Custom, Implementor, MemberScheme, Type, TypeId, Variable, VariableKind,
};

/// The members of an ability. One that has a mistake has only its name.
type Members = Vec<(Name, Option<Implemented>)>;

impl Inference<'_, '_> {
    /// Reads the `implements` list of each opaque type.
    pub(super) fn list_implementations(&mut self) {
        for (id, declaration) in self.module.types.declarations.iter() {
            let (Some(opaque), Some(body)) =
                (&declaration.opaque, self.annotations.opaques.get(&id))
            else {
                continue;
            };
            let mut implementor = Implementor::default();
            // The library's types ask of their arguments just what is asked of them.
            if !self.module.is_built_in
                && !body.parameters.is_empty()
                && opaque.abilities.iter().count() > opaque.custom.len()
            {
                implementor.body = Some((self.store.add_list(&body.parameters), body.wrapped));
            }
            for implementation in &opaque.implementations {
                self.list_implementation(id, implementation, &mut implementor);
            }
            let Implementor { declared, body, custom } = &implementor;
            if !declared.is_empty() || body.is_some() || !custom.is_empty() {
                self.store.types.implementors.insert((self.id, id), implementor);
            }
        }
    }

    fn list_implementation(
        &mut self,
        opaque: TypeDeclarationId,
        implementation: &Implementation,
        implementor: &mut Implementor,
    ) {
        let Some(ability) = self.converter().ability(implementation.ability, implementation.span)
        else {
            return;
        };
        implementor
            .declared
            .extend(matches!(ability, AbilityKey::Declared { .. }).then_some(ability));
        let members = self.members_of(implementation);
        if let AbilityName::External(_) = implementation.ability {
            self.check_members(ability, implementation, &members);
        }
        for given in implementation.members.iter().flatten() {
            let position = members.iter().position(|&(name, _)| name == given.name);
            if let (Some(position), Some(value)) = (position, given.value)
                && let (name, Some(member)) = members[position]
            {
                implementor.custom.push(Custom { ability, member: position as u32, scheme: None });
                self.listings.entry(value).or_default().push(Listing { opaque, name, member });
            }
        }
    }

    /// The members of an ability that is implemented, as far as this module can see them.
    fn members_of(&self, implementation: &Implementation) -> Members {
        let abilities = &self.module.types.abilities;
        let own = |id: AbilityId| {
            let binders = abilities[id].members.iter().map(|member| member.binder);
            binders.map(|it| (self.body.binders[it].name, Some(Implemented::Own(it)))).collect()
        };
        match (implementation.ability, implementation.builtin_member) {
            (_, Some(id)) => {
                let member = self.imports.members.get(&id).copied().map(Implemented::Imported);
                vec![(self.module.externals[id].name, member)]
            }
            (AbilityName::Builtin(builtin), None) => {
                let declared = abilities.iter().find(|(_, it)| it.builtin == Some(builtin));
                declared.map(|(id, _)| own(id)).unwrap_or_default()
            }
            (AbilityName::Declared(id), None) => own(id),
            (AbilityName::External(id), None) => {
                let members = self.imports.implemented[&id].iter();
                members.map(|&(name, member)| (name, member.map(Implemented::Imported))).collect()
            }
            (unknown, None) => unreachable!("no rule covers the ability {unknown:?}"),
        }
    }

    /// Checks that an implementation of another module's ability gives just its `members`.
    fn check_members(
        &mut self,
        ability: AbilityKey,
        implementation: &Implementation,
        members: &Members,
    ) {
        let names = |keep: &dyn Fn(Name) -> bool| -> Vec<String> {
            members.iter().filter(|it| keep(it.0)).map(|it| self.store.text(it.0)).collect()
        };
        let mut problems = Vec::new();
        if let Some(given) = &implementation.members {
            for unknown in
                given.iter().filter(|it| members.iter().all(|&(name, _)| name != it.name))
            {
                let (member, members) = (self.store.text(unknown.name), names(&|_| true));
                problems.push((unknown.span, AbilityProblem::UnknownMember { member, members }));
            }
            let members = names(&|name| given.iter().all(|it| it.name != name));
            if problems.is_empty() && !members.is_empty() {
                problems.push((implementation.span, AbilityProblem::MissingMembers { members }));
            }
        } else {
            problems.push((
                implementation.span,
                AbilityProblem::NotDerivable { members: names(&|_| true) },
            ));
        }
        for (span, problem) in problems {
            let ability = self.store.ability_name(ability).to_owned();
            self.reporter.report(self.store, span, ProblemKind::Ability { ability, problem });
        }
    }

    /// Checks a finished top-level name, which is defined as `value`, against each member that it
    /// implements.
    pub(super) fn check_implementations(&mut self, binder: BinderId, value: ExprId) {
        for listing in self.listings.remove(&binder).into_iter().flatten() {
            let member = match listing.member {
                Implemented::Own(member) => self.tables.members.get(&member).copied(),
                Implemented::Imported(member) => Some(member),
            };
            let Some(member) = member else { continue };
            let scheme = self.implementation_type(binder, value, listing, member);
            let implementor = self.store.types.implementors.get_mut(&(self.id, listing.opaque));
            for custom in implementor.into_iter().flat_map(|it| &mut it.custom) {
                if (custom.ability, custom.member) == (member.ability, member.index) {
                    custom.scheme = Some(scheme);
                }
            }
            if let Some(body) = self.annotations.opaques.get_mut(&listing.opaque) {
                body.implementations.insert(member.declared, binder);
            }
        }
    }

    /// The most general type that both a member and its implementation have.
    fn implementation_type(
        &mut self,
        binder: BinderId,
        value: ExprId,
        listing: Listing,
        member: Member,
    ) -> MemberScheme {
        let start = self.enter();
        let (implementer, wrapped) = self.converter().instantiate_opaque(listing.opaque);
        let ty = self.member_type_for(member.scheme, implementer);
        let found = self.scheme_instance(binder, value, value);
        if let Err(clash) = self.store.serve_as(found, ty) {
            let context = Context::Implementation { member: listing.name, opaque: listing.opaque };
            let mismatch = self.store.mismatch(found, Expected::new(ty, context), *clash);
            self.reporter.mismatch(self.store, self.module.spans.binder(binder), mismatch);
        }
        self.exit(start, &[ty]);
        self.free_number_kinds(wrapped);
        [ty, implementer].into_iter().for_each(|ty| _ = self.store.generalise(ty, self.level));
        MemberScheme { ty, implementer }
    }

    /// A member's type for one implementer. An implementation may not add to its hidden tails.
    fn member_type_for(&mut self, scheme: MemberScheme, implementer: TypeId) -> TypeId {
        let mut hidden = self.store.variables(scheme.ty);
        hidden.retain(|&tail| self.store.is_output(tail) || self.imports.outputs.contains(&tail));
        let mut copier = self.store.copier(self.level);
        self.store.substitute(&copier, scheme.implementer, implementer);
        for tail in hidden {
            let output = Type::Variable(Variable::new(VariableKind::Output));
            let output = self.store.add_at(output, self.level);
            self.store.substitute(&copier, tail, output);
        }
        self.store.copy(&mut copier, scheme.ty)
    }

    /// Takes the bounds from the variables of `wrapped` that stand for kinds of number. No value
    /// has such a type, so `Amount a := Num a` never needs them.
    fn free_number_kinds(&mut self, wrapped: TypeId) {
        let (walk, mut work) = (self.store.start_walk(), vec![wrapped]);
        while let Some(id) = work.pop() {
            let id = self.store.real(id);
            if self.store.level(id) <= self.level || !self.store.visit(walk, id) {
                continue;
            }
            let node = self.store.nodes[id];
            if let Type::Num(kind) | Type::Integer(kind) | Type::Fraction(kind) = node
                && let Some(variable) = self.store.variable(kind)
            {
                let free = Variable { excluded: variable.excluded, ..Variable::FLEXIBLE };
                self.store.set(self.store.real(kind), Type::Variable(free));
            }
            self.store.each_child(node, |child| work.push(child));
        }
    }
}
