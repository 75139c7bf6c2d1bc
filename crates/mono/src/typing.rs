//! Gives the checker's types their ground meaning, one specialisation at a time.
//!
//! A [`Scope`] says what the variables of one definition stand for. Using
//!
//! ```text
//! cool : [Boiling]r -> [Warm]r
//! ```
//!
//! at `[Boiling, Frozen] -> [Frozen, Warm]` makes a scope in which `r` is `[Frozen]`
//! ([`binding`]), and in which each row that the body's flows lead to from `r` holds `Frozen` too
//! ([`flows`]). Every type in the body then has one ground type there ([`grounding`]).
//!
//! Invariant: a scope does not change once it is made, so its memo never goes stale.

mod binding;
mod flows;
mod grounding;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use whittle_base::{Index, Name, Pool};
use whittle_canonicalize::DefinitionId;
use whittle_solve::{ModuleId, Solved, TypeId};

use crate::Unit;
use crate::ground::{Ground, Grounds, Head, Part};

use self::flows::Edges;
pub(crate) use self::grounding::FlatRow;

/// The position of a module among the units of a program.
pub(crate) type UnitId = usize;

/// A scope in a [`Typing`].
pub(crate) type ScopeId = Index<Scope>;

/// What the type variables of one specialisation stand for. The others have their defaults.
pub(crate) struct Scope {
    unit: UnitId,
    /// The scope of the enclosing definition, or of the module.
    parent: Option<ScopeId>,
    variables: FxHashMap<TypeId, Ground>,
    memo: FxHashMap<TypeId, Part>,
}

/// What is kept for each module.
struct ModuleTyping<'a> {
    solved: &'a Solved,
    /// The scope that binds nothing, which all monomorphic code shares.
    scope: ScopeId,
    /// The program-wide name for each of the module's names.
    names: Vec<Option<Name>>,
    /// The flows of each generalised definition, and under `None` those of the module.
    edges: FxHashMap<Option<DefinitionId>, Rc<Edges>>,
}

/// The ground types of a program, and the scopes that lead to them.
pub(crate) struct Typing<'a> {
    pub(crate) grounds: Grounds,
    modules: Vec<ModuleTyping<'a>>,
    units: FxHashMap<ModuleId, UnitId>,
    scopes: Pool<Scope>,
    /// What each opaque type wraps.
    wrapped: FxHashMap<Ground, Ground>,
}

impl<'a> Typing<'a> {
    pub(crate) fn new(units: &[Unit<'a>], grounds: Grounds) -> Self {
        let mut scopes = Pool::default();
        let module = |(unit, &Unit { solved, .. }): (UnitId, &Unit<'a>)| ModuleTyping {
            solved,
            scope: scopes.push(Scope::new(unit, None, FxHashMap::default())),
            names: vec![None; solved.types.names().len()],
            edges: FxHashMap::default(),
        };
        Self {
            grounds,
            modules: units.iter().enumerate().map(module).collect(),
            units: units.iter().zip(0..).map(|(unit, id)| (unit.solved.module, id)).collect(),
            scopes,
            wrapped: FxHashMap::default(),
        }
    }

    /// The position of a module among the units.
    pub(crate) fn unit(&self, module: ModuleId) -> UnitId {
        *self.units.get(&module).expect("every module that a program uses is among its units")
    }

    /// The module whose types a scope is about.
    pub(crate) fn unit_of(&self, scope: ScopeId) -> UnitId {
        self.scopes[scope].unit
    }

    /// The scope of a module's top level.
    pub(crate) fn module_scope(&self, unit: UnitId) -> ScopeId {
        self.modules[unit].scope
    }

    /// The program-wide name for one of a module's names.
    pub(crate) fn name(&mut self, unit: UnitId, name: Name) -> Name {
        let ModuleTyping { solved, names, .. } = &mut self.modules[unit];
        let intern = || self.grounds.names.intern(solved.types.names().text(name));
        *names[name.index()].get_or_insert_with(intern)
    }

    /// What a type wraps, if it is opaque.
    pub(crate) fn wrapped(&mut self, opaque: Ground) -> Option<Ground> {
        let Head::Opaque(module, declaration) = self.grounds.head(opaque) else { return None };
        if let Some(&wrapped) = self.wrapped.get(&opaque) {
            return Some(wrapped);
        }
        let unit = self.unit(module);
        let solved = self.modules[unit].solved;
        let body = &solved.opaques[&declaration];
        let parameters = body.parameters.iter().map(|&parameter| solved.types.real(parameter));
        let variables = parameters.zip(self.grounds.children(opaque).iter().copied()).collect();
        let scope = self.scopes.push(Scope::new(unit, None, variables));
        let wrapped = self.ground(scope, body.wrapped);
        self.wrapped.insert(opaque, wrapped);
        Some(wrapped)
    }

    /// What a variable stands for in a scope, if anything has decided it.
    fn variable(&self, scope: ScopeId, variable: TypeId) -> Option<Ground> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
            .find_map(|scope| self.scopes[scope].variables.get(&variable).copied())
    }

    /// What the checker found out about a scope's module.
    pub(crate) fn solved(&self, scope: ScopeId) -> &'a Solved {
        self.modules[self.unit_of(scope)].solved
    }
}

impl Scope {
    fn new(unit: UnitId, parent: Option<ScopeId>, variables: FxHashMap<TypeId, Ground>) -> Self {
        Self { unit, parent, variables, memo: FxHashMap::default() }
    }
}
