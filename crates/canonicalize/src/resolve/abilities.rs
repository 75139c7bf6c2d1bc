//! Resolves the declarations of abilities, their names, and `where` clauses.
//!
//! ```text
//! Sized implements                                    size : a -> U64 where a implements Sized
//!     size : a -> U64 where a implements Sized   ⟹    size = #member(Sized, 0)
//! ```
//!
//! A member reads nothing, not even its implementations, so its group comes before all others.

use rustc_hash::FxHashMap;
use whittle_base::Span;
use whittle_parse::tree::{self, Ident, Path, TypeKind};

use super::imports::Qualifier;
use super::scope::TypeMeaning;
use super::types::{Context, builtin_in};
use super::values::Role;
use super::{Children, Resolver};
use crate::{
    Abilities, Ability, AbilityDeclaration, AbilityId, AbilityMember, AbilityName, AbilityProblem,
    AnnotationId, Bound, Expr, ModuleKind, NameKind, ProblemKind, Repeated, TypeExpr,
    TypeVariableId,
};

impl<'a> Resolver<'a> {
    pub(super) fn report_ability(&mut self, ability: &str, problem: AbilityProblem, span: Span) {
        self.report(ProblemKind::Ability { ability: ability.to_owned(), problem }, span);
    }

    /// Brings an ability and its members into scope. Their types are left for
    /// [`Self::define_ability`]. `None` has been reported.
    pub(super) fn declare_ability(
        &mut self,
        written: &tree::AbilityDeclaration<'a>,
    ) -> Option<AbilityId> {
        let Ident { text, span } = written.name;
        let (name, builtin) = (self.intern(text), Ability::named(text));
        let is_taken = builtin.is_some() && self.options.kind == ModuleKind::User;
        if is_taken || !self.dependencies.is_at_top_level() {
            match is_taken {
                true => self.report(ProblemKind::BuiltinRedeclared { name: text.to_owned() }, span),
                false => self.report_ability(text, AbilityProblem::InBlock, span),
            }
            self.scopes.types.insert(name, TypeMeaning::Unknown);
            written.members.iter().for_each(|member| self.unparsed_pattern(&[member.name]));
            return None;
        }
        if let (Some(first), Some(last)) = (written.parameters.first(), written.parameters.last()) {
            self.report_ability(text, AbilityProblem::HasParameters, first.span.to(last.span));
        }
        let mut members = Vec::new();
        for member in written.members {
            let binder = self.bind_used(member.name);
            let state = self.state(binder);
            (state.role, state.is_function) = (Role::Member, true);
            members.push(AbilityMember { binder, implementer: None });
        }
        let declaration = AbilityDeclaration { name, span, builtin, members };
        let id = self.module.types.abilities.alloc(declaration);
        self.enter_type(name, TypeMeaning::DeclaredAbility(id), span);
        Some(id)
    }

    pub(super) fn define_ability(&mut self, id: AbilityId, written: &tree::AbilityDeclaration<'a>) {
        for (index, member) in written.members.iter().enumerate() {
            let mark = self.scopes.mark();
            let annotation = self.annotation(&member.annotation);
            self.scopes.restore(mark);
            let (implementer, value) = match *self.implementers(annotation, id) {
                [only] => (Some(only), Expr::Member { ability: id, index: index as u32 }),
                ref found => {
                    self.reject_member(written.name.text, member, annotation, found.len());
                    (None, Expr::Error)
                }
            };
            let declared = &mut self.module.types.abilities[id].members[index];
            declared.implementer = implementer;
            let binder = declared.binder;
            self.define_alone(binder, Some(annotation), value);
        }
    }

    /// The variables to which an annotation gives the ability `id`.
    fn implementers(&self, annotation: AnnotationId, id: AbilityId) -> Children<TypeVariableId> {
        let (types, ability) = (&self.module.types, self.declared_ability(id));
        let has_it = |&variable: &TypeVariableId| {
            types.bounds[types.variables[variable].bounds].iter().any(|it| it.ability == ability)
        };
        let variables = &types.variable_lists[types.annotations[annotation].introduces];
        variables.iter().copied().filter(has_it).collect()
    }

    /// Takes the type from a member that has `found` implementers.
    fn reject_member(
        &mut self,
        ability: &str,
        written: &tree::AbilityMember<'a>,
        annotation: AnnotationId,
        found: usize,
    ) {
        let root = self.module.types.annotations[annotation].root;
        self.module.types.exprs[root] = TypeExpr::Error;
        let mut named = written.annotation.constraints.iter().flat_map(|it| it.abilities);
        let is_explained = matches!(written.annotation.body.kind, TypeKind::Error)
            || named.any(|path| {
                path.module.is_none()
                    && matches!(self.type_meaning(path.name), None | Some(TypeMeaning::Unknown))
            });
        if !is_explained {
            let problem = AbilityProblem::Implementers { member: written.name.text.into(), found };
            self.report_ability(ability, problem, written.name.span);
        }
    }

    fn declared_ability(&self, id: AbilityId) -> AbilityName {
        let builtin = self.module.types.abilities[id].builtin;
        builtin.map_or(AbilityName::Declared(id), AbilityName::Builtin)
    }

    /// What the name of an ability refers to. `None` has been reported.
    pub(super) fn ability(&mut self, path: &Path<'a>) -> Option<AbilityName> {
        let &Path { module, name, span } = path;
        // No module declares another ability by such a name, so a type that has it is not meant.
        if let Some(builtin) = Ability::named(name) {
            match (module, self.type_meaning(name)) {
                (Some(module), _) => self.mention_module(module),
                (None, Some(TypeMeaning::Imported(imported))) => _ = self.imports.read(imported),
                (None, Some(TypeMeaning::Unknown)) => return None,
                (None, _) => {}
            }
            return Some(AbilityName::Builtin(builtin));
        }
        let meaning = match module.map_or(Some(Qualifier::Own), |it| self.qualifier(it, span))? {
            Qualifier::Own => self.type_meaning(name),
            Qualifier::Library(module) => Some(
                builtin_in(module, name)
                    .map_or(TypeMeaning::LibraryAbility(module), TypeMeaning::Builtin),
            ),
            Qualifier::Import(import) => {
                return Some(AbilityName::External(self.external(import, name, span)));
            }
        };
        let Some(meaning) = meaning else {
            self.report_unknown(NameKind::Ability, name, span);
            return None;
        };
        Some(match meaning {
            TypeMeaning::BuiltinAbility(builtin) => AbilityName::Builtin(builtin),
            TypeMeaning::DeclaredAbility(id) => self.declared_ability(id),
            TypeMeaning::LibraryAbility(module) => {
                AbilityName::External(self.library_external(module, name, span))
            }
            TypeMeaning::Imported(imported) => AbilityName::External(self.imports.read(imported)),
            TypeMeaning::Builtin(_)
            | TypeMeaning::Library(_)
            | TypeMeaning::Declared(_)
            | TypeMeaning::InPlace { .. } => {
                self.incomplete = true;
                self.report_ability(name, AbilityProblem::IsType, span);
                return None;
            }
            TypeMeaning::Unknown => return None,
        })
    }

    /// Gives type variables the bounds of a `where` clause. A variable that the type before it does
    /// not mention means nothing.
    pub(super) fn constraints(&mut self, constraints: &[tree::Constraint<'a>], context: &Context) {
        let mut earlier = FxHashMap::default();
        for constraint in constraints {
            if let Some(other) = earlier.insert(constraint.variable.text, constraint) {
                self.report_repeated_variable(constraint, other);
            }
            let bounds = self.bounds(constraint.abilities);
            let name = self.intern(constraint.variable.text);
            if let Some(variable) = self.visible_variable(name, context) {
                self.add_bounds(variable, bounds);
            }
        }
    }

    fn report_repeated_variable(
        &mut self,
        later: &tree::Constraint<'a>,
        other: &tree::Constraint<'a>,
    ) {
        let is_tolerated = later.abilities.iter().chain(other.abilities).all(may_repeat);
        let (name, other) = (later.variable.text.to_owned(), other.variable.span);
        let problem = match is_tolerated {
            true => ProblemKind::Repeated { kind: Repeated::Variable, name, other },
            false => ProblemKind::DuplicateBound { name, other },
        };
        self.report(problem, later.variable.span);
    }

    /// Resolves `A & B`.
    fn bounds(&mut self, written: &[Path<'a>]) -> Children<Bound> {
        let (mut bounds, mut earlier) = (Children::new(), FxHashMap::default());
        for path in written {
            let Some(ability) = self.ability(path) else { continue };
            match earlier.insert(ability, path.span) {
                Some(other) => self.report_repeated(Repeated::Ability, path.name, path.span, other),
                None => bounds.push(Bound { ability, span: path.span }),
            }
        }
        bounds
    }

    fn add_bounds(&mut self, variable: TypeVariableId, mut bounds: Children<Bound>) {
        let types = &mut self.module.types;
        let variable = &mut types.variables[variable];
        let known = &types.bounds[variable.bounds];
        bounds.retain(|new| known.iter().all(|old| old.ability != new.ability));
        if bounds.is_empty() {
            return;
        }
        for bound in &bounds {
            if let AbilityName::Builtin(builtin) = bound.ability {
                variable.abilities = variable.abilities.union(Abilities::only(builtin));
            }
        }
        bounds.insert_from_slice(0, known);
        variable.bounds = types.bounds.extend(bounds);
    }

    pub(super) fn report_repeated(&mut self, kind: Repeated, name: &str, span: Span, other: Span) {
        self.report(ProblemKind::Repeated { kind, name: name.to_owned(), other }, span);
    }
}

/// Whether a repetition that Roc refuses is only a warning for this ability. Programs that repeat
/// these three have always compiled.
pub(super) fn may_repeat(ability: &Path<'_>) -> bool {
    matches!(Ability::named(ability.name), Some(Ability::Eq | Ability::Hash | Ability::Inspect))
}
