//! What each name means at the point that the walk has reached.

use la_arena::Idx;
use whittle_base::Name;

use super::imports::{ImportedModule, ImportedName};
use crate::{Ability, AbilityId, BinderId, BuiltinType, TypeDeclarationId, TypeVariableId};

/// Nested scopes as one table indexed by name, with a log that undoes entries on the way out.
pub(super) struct Scope<T> {
    meanings: Vec<Option<T>>,
    log: Vec<(Name, Option<T>)>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self { meanings: Vec::new(), log: Vec::new() }
    }
}

impl<T: Copy> Scope<T> {
    pub(super) fn get(&self, name: Name) -> Option<T> {
        self.meanings.get(name.index()).copied().flatten()
    }

    /// Gives `name` a meaning, and returns the one that this hides.
    pub(super) fn insert(&mut self, name: Name, meaning: T) -> Option<T> {
        if name.index() >= self.meanings.len() {
            self.meanings.resize(name.index() + 1, None);
        }
        let hidden = self.meanings[name.index()].replace(meaning);
        self.log.push((name, hidden));
        hidden
    }

    /// A point for [`Self::restore`] to go back to.
    pub(super) fn mark(&self) -> usize {
        self.log.len()
    }

    pub(super) fn restore(&mut self, mark: usize) {
        for (name, hidden) in self.log.drain(mark..).rev() {
            self.meanings[name.index()] = hidden;
        }
    }

    /// Each name in scope with its meaning, in the order in which they came into scope.
    pub(super) fn entries(&self) -> impl Iterator<Item = (Name, T)> {
        let first_entries = self.log.iter().filter(|(_, hidden)| hidden.is_none());
        first_entries.filter_map(|&(name, _)| Some((name, self.get(name)?)))
    }

    /// The names in scope, innermost first. One that hides another occurs again.
    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        self.log.iter().rev().map(|&(name, _)| name)
    }
}

/// What a value name stands for.
#[derive(Clone, Copy)]
pub(super) enum ValueMeaning {
    Binder(BinderId),
    Imported(Idx<ImportedName>),
    /// Whatever was meant by code that has been reported.
    Unknown,
}

/// What the name of a type or an ability stands for.
#[derive(Clone, Copy)]
pub(super) enum TypeMeaning {
    Builtin(BuiltinType),
    /// The type of this name in a library module.
    Library(&'static str),
    Declared(TypeDeclarationId),
    /// The `Name a` of `body as Name a`. After the `written` parameters, the declaration has one
    /// for each other variable of the body, which uses of the name pass on without saying so.
    InPlace {
        declaration: TypeDeclarationId,
        written: u32,
    },
    /// A type or an ability: only its module knows which.
    Imported(Idx<ImportedName>),
    BuiltinAbility(Ability),
    /// The ability of this name in a library module.
    LibraryAbility(&'static str),
    DeclaredAbility(AbilityId),
    /// Whatever was meant by code that has been reported.
    Unknown,
}

/// What the name before a dot stands for.
#[derive(Clone, Copy)]
pub(super) enum ModuleMeaning {
    /// A library module, which becomes an import when it is first used.
    Library(&'static str),
    Imported(Idx<ImportedModule>),
    /// The module that is being resolved.
    Own,
    /// Whatever was meant by code that has been reported.
    Unknown,
}

/// The four name spaces.
#[derive(Default)]
pub(super) struct Scopes {
    pub(super) values: Scope<ValueMeaning>,
    pub(super) types: Scope<TypeMeaning>,
    pub(super) variables: Scope<TypeVariableId>,
    pub(super) modules: Scope<ModuleMeaning>,
}

impl Scopes {
    /// Points for [`Self::restore`] to go back to.
    pub(super) fn mark(&self) -> [usize; 4] {
        [self.values.mark(), self.types.mark(), self.variables.mark(), self.modules.mark()]
    }

    pub(super) fn restore(&mut self, [values, types, variables, modules]: [usize; 4]) {
        self.values.restore(values);
        self.types.restore(types);
        self.variables.restore(variables);
        self.modules.restore(modules);
    }
}
