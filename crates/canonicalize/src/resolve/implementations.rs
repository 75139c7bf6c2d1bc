//! Resolves the `implements` list of an opaque type.
//!
//! ```text
//! Sized implements size : a -> U64 where a implements Sized
//! Box2 := {} implements [Eq, Sized { size }]
//! size = |@Box2({})| 2
//! ```
//!
//! The last line is a namesake of the member. It is in no scope, so `size` still means the member,
//! and only `{ size }` finds it. One that no implementation claims is a name defined twice.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, Span};
use whittle_parse::tree::{self, Ident};

use super::Resolver;
use super::abilities::may_repeat;
use super::order::StatementId;
use super::scope::ValueMeaning;
use super::values::{Access, Role};
use crate::{
    Abilities, AbilityName, AbilityProblem, BinderId, Expr, Implementation, ImplementedMember,
    ModuleKind, NameKind, Opaque, ProblemKind, Repeated, TypeDeclarationId,
};

/// The top-level definitions that implement members, or may.
#[derive(Default)]
pub(super) struct Implementers {
    /// The definitions that have the name of a member or of an imported value.
    namesakes: FxHashMap<Name, BinderId>,
    /// The first type that lists each definition, and the place.
    claimed: FxHashMap<BinderId, (TypeDeclarationId, Span)>,
    /// Each definition that is listed, with the name of the ability and the place.
    listed: Vec<(BinderId, Name, Span)>,
}

impl<'a> Resolver<'a> {
    /// Declares a top-level definition outside all scopes, if it may be the namesake of a member.
    pub(super) fn declare_namesake(&mut self, text: &str, span: Span) -> Option<BinderId> {
        let name = self.intern(text);
        let may_be_member = match self.scopes.values.get(name)? {
            ValueMeaning::Binder(binder) => self.state(binder).role == Role::Member,
            ValueMeaning::Imported(imported) => {
                self.imports.span(imported).start >= self.entry_start
            }
            ValueMeaning::Unknown => false,
        };
        (may_be_member && !self.implementers.namesakes.contains_key(&name)).then(|| {
            let binder = self.unscoped(name, span);
            self.implementers.namesakes.insert(name, binder);
            binder
        })
    }

    /// Reports the namesakes that implement nothing. Reads of their names become error nodes, since
    /// either meaning might bring more errors.
    pub(super) fn report_unclaimed_namesakes(&mut self) {
        let (mut members, mut externals) = (FxHashSet::default(), FxHashSet::default());
        for (name, binder) in std::mem::take(&mut self.implementers.namesakes) {
            let other = match self.scopes.values.get(name) {
                _ if self.implementers.claimed.contains_key(&binder) => continue,
                Some(ValueMeaning::Binder(member)) => {
                    members.insert(member);
                    self.module.spans.binder(member)
                }
                Some(ValueMeaning::Imported(imported)) => {
                    externals.insert(self.imports.read(imported));
                    self.imports.span(imported)
                }
                Some(ValueMeaning::Unknown) | None => continue,
            };
            self.report_duplicate(NameKind::Value, name, self.module.spans.binder(binder), other);
        }
        if members.is_empty() && externals.is_empty() {
            return;
        }
        for expr in self.module.body.exprs.values_mut() {
            if matches!(expr, Expr::Variable(binder) if members.contains(binder))
                || matches!(expr, Expr::External(external) if externals.contains(external))
            {
                *expr = Expr::Error;
            }
        }
    }

    /// The top-level definition called `name` that is a namesake, if there is one.
    pub(super) fn namesake(&self, name: Name) -> Option<BinderId> {
        self.implementers.namesakes.get(&name).copied()
    }

    /// Resolves the list of the opaque type `owner`.
    pub(super) fn implementations(
        &mut self,
        owner: TypeDeclarationId,
        written: &[tree::Implements<'a>],
    ) -> Opaque {
        let mut opaque = Opaque::default();
        let mut earlier = FxHashMap::default();
        for entry in written {
            let members =
                entry.custom.map(|custom| self.members(owner, entry.ability.name, custom));
            let Some(ability) = self.ability(&entry.ability) else { continue };
            if let Some(other) = earlier.insert(ability, entry) {
                self.report_listed_twice(entry, other);
                continue;
            }
            let span = entry.ability.span;
            let mut implementation =
                Implementation { ability, span, members, builtin_member: None };
            self.check_members(&mut implementation, entry.ability.name);
            if let AbilityName::Builtin(builtin) = ability {
                opaque.abilities = opaque.abilities.union(Abilities::only(builtin));
                let values = implementation.members.iter().flatten().filter_map(|it| it.value);
                opaque.custom.extend(values.map(|value| (builtin, value)));
                if entry.custom.is_some() && self.options.kind == ModuleKind::User {
                    let (module, member) = builtin.member();
                    implementation.builtin_member =
                        Some(self.library_external(module, member, span));
                }
            }
            opaque.implementations.push(implementation);
        }
        opaque
    }

    fn report_listed_twice(&mut self, later: &tree::Implements<'a>, other: &tree::Implements<'a>) {
        let is_tolerated = may_repeat(&later.ability) && later.custom.or(other.custom).is_none();
        let (name, span, other) = (later.ability.name, later.ability.span, other.ability.span);
        match is_tolerated {
            true => self.report_repeated(Repeated::Ability, name, span, other),
            false => self.report_ability(name, AbilityProblem::ListedTwice { other }, span),
        }
    }

    /// Resolves what stands in the braces after `ability`.
    fn members(
        &mut self,
        owner: TypeDeclarationId,
        ability: &str,
        written: &[tree::Implementation<'a>],
    ) -> Vec<ImplementedMember> {
        let mut members = Vec::<ImplementedMember>::new();
        let mut positions = FxHashMap::default();
        for entry in written {
            let value = self.implementing_value(ability, entry);
            if let Some(value) = value {
                self.claim(value, owner, ability, entry.function);
            }
            let Ident { text, span } = entry.member;
            let member = ImplementedMember { name: self.intern(text), span, value };
            let position = *positions.entry(text).or_insert(members.len());
            match members.get_mut(position) {
                Some(earlier) => {
                    let other = std::mem::replace(earlier, member).span;
                    self.report_repeated(Repeated::Member, text, span, other);
                }
                None => members.push(member),
            }
        }
        members
    }

    /// The top-level definition that an entry names. `None` has been reported.
    fn implementing_value(
        &mut self,
        ability: &str,
        entry: &tree::Implementation<'a>,
    ) -> Option<BinderId> {
        let not_a_name = || AbilityProblem::NotAName { member: entry.member.text.to_owned() };
        let Ident { text, span } = entry.function;
        let name = self.intern(text);
        let namesake = self.namesake(name).filter(|_| text == entry.member.text);
        if let Some(expression) = entry.expression {
            self.expr(expression);
            self.report_ability(ability, not_a_name(), expression.span);
            return None;
        }
        if namesake.is_some() {
            return namesake;
        }
        match self.mention(text) {
            Some(ValueMeaning::Binder(binder)) => {
                let state = *self.state(binder);
                let is_top_level = state.definition.is_some_and(StatementId::is_top_level);
                match (state.access, state.role) {
                    (Access::Poisoned, _) => {}
                    (_, Role::Ordinary | Role::Parameter) if is_top_level => return Some(binder),
                    (_, Role::Member) if text == entry.member.text => {
                        let (kind, name) = (NameKind::Implementation, text.to_owned());
                        self.report(ProblemKind::UnknownName { kind, name, similar: vec![] }, span);
                    }
                    _ => self.report_ability(ability, not_a_name(), span),
                }
            }
            Some(ValueMeaning::Imported(_)) => self.report_ability(ability, not_a_name(), span),
            Some(ValueMeaning::Unknown) => {}
            None => self.report_unknown(NameKind::Value, text, span),
        }
        None
    }

    /// Notes that `value`, which is `written` there, implements a member for `owner`.
    fn claim(
        &mut self,
        value: BinderId,
        owner: TypeDeclarationId,
        ability: &str,
        written: Ident<'a>,
    ) {
        // Its type says what the ability asks of the owner's arguments, which other code may need.
        if let Some(statement) = self.state(value).definition {
            self.dependencies.hasten(statement);
        }
        let ability = self.intern(ability);
        self.implementers.listed.push((value, ability, written.span));
        let (first, other) =
            *self.implementers.claimed.entry(value).or_insert((owner, written.span));
        if first != owner && self.options.kind == ModuleKind::User {
            self.report_repeated(Repeated::Implementation, written.text, written.span, other);
        }
    }

    /// Makes an implementation of an ability whose members are known here have just those.
    fn check_members(&mut self, implementation: &mut Implementation, ability: &str) {
        let wanted: Vec<Name> = match implementation.ability {
            AbilityName::External(_) => return,
            AbilityName::Builtin(_) if implementation.members.is_none() => return,
            AbilityName::Builtin(builtin) => vec![self.intern(builtin.member().1)],
            AbilityName::Declared(id) => (self.module.types.abilities[id].members.iter())
                .map(|member| self.module.body.binders[member.binder].name)
                .collect(),
        };
        let (span, is_derived) = (implementation.span, implementation.members.is_none());
        let members = implementation.members.get_or_insert_default();
        let known: FxHashSet<_> = wanted.iter().collect();
        let unknown: Vec<_> = members.extract_if(.., |it| !known.contains(&it.name)).collect();
        let given: FxHashSet<_> = members.iter().map(|member| member.name).collect();
        let missing: Vec<_> = wanted.iter().copied().filter(|it| !given.contains(it)).collect();
        members.extend(missing.iter().map(|&name| ImplementedMember { name, span, value: None }));
        let spell = |names: &[Name]| names.iter().map(|&name| self.spelling(name)).collect();
        // An unknown member is likely to be a missing one, misspelt.
        let (problem, span) = match unknown.first() {
            Some(first) => {
                let (member, members) = (self.spelling(first.name), spell(&wanted));
                (AbilityProblem::UnknownMember { member, members }, first.span)
            }
            None if missing.is_empty() => return,
            None if is_derived => (AbilityProblem::NotDerivable { members: spell(&missing) }, span),
            None => (AbilityProblem::MissingMembers { members: spell(&missing) }, span),
        };
        self.report_ability(ability, problem, span);
    }

    /// Reports the implementations whose statements `need_parameters`. A type is the same in every
    /// import of its module, so nothing could say which import's arguments they should get.
    pub(super) fn report_parameterised(&mut self, needs_parameters: impl Fn(StatementId) -> bool) {
        for (binder, ability, span) in std::mem::take(&mut self.implementers.listed) {
            if self.state(binder).definition.is_some_and(&needs_parameters) {
                let value = self.module.binder_name(binder).to_owned();
                let problem = AbilityProblem::NeedsParameters { value };
                self.report_ability(&self.spelling(ability), problem, span);
            }
        }
    }
}
