//! Keeps the instances of the modules that have parameters.
//!
//! ```text
//! import Letter { sender: "Jo" } as Jo
//! sign = |sender|
//!     import Letter { sender }
//!     Letter.signature
//! ```
//!
//! The definitions of `Letter` that lead to its parameters are copied for each instance, inside a
//! scope where the parameters have the types of the arguments. The others are shared by all.
//!
//! The arguments of `Jo` are a top-level value, so its copies read them from there, and its values
//! are computed once like any other. Those of the second import are known only when `sign` runs.
//! Its copies capture the record as a local function would, and compute a value at each use.

use rustc_hash::FxHashMap;
use whittle_canonicalize::DefinitionId;

use crate::ground::Ground;
use crate::input::UnitId;
use crate::typing::{ScopeId, Typing};

/// Where the copies of one instance find the record of arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Arguments {
    /// It is the value of a top-level definition of the importer, in the scope around that.
    Fixed { outer: ScopeId, definition: DefinitionId },
    /// Each takes it after its own parameters.
    Passed,
}

/// A module with parameters, as some imports see it.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    /// The scope around its copies, which no other instance has.
    pub(crate) scope: ScopeId,
    pub(crate) arguments: Arguments,
    /// The type of the record.
    pub(crate) ground: Ground,
}

/// The instances so far.
#[derive(Default)]
pub(crate) struct Instances {
    by_arguments: FxHashMap<(UnitId, Arguments, Ground), Instance>,
    by_scope: FxHashMap<ScopeId, Instance>,
}

impl Instances {
    /// The instance of a module for a record of the type `ground`.
    pub(crate) fn of_import(
        &mut self,
        typing: &mut Typing<'_>,
        unit: UnitId,
        arguments: Arguments,
        ground: Ground,
    ) -> Instance {
        *self.by_arguments.entry((unit, arguments, ground)).or_insert_with(|| {
            let (module, solved) = (typing.units[unit].module, typing.units[unit].solved);
            let parameters = module.parameters.as_ref().expect("only parameters need an instance");
            let record = solved.exprs[module.body.definitions[parameters.definition].value];
            let outer = typing.module_scope(unit);
            let fitted = typing.instantiate(outer, parameters.definition, record, ground);
            let instance = Instance { scope: typing.apart(fitted), arguments, ground };
            self.by_scope.insert(instance.scope, instance);
            instance
        })
    }

    /// The instance that code in a scope belongs to, if any.
    pub(crate) fn around(&self, typing: &Typing<'_>, scope: ScopeId) -> Option<Instance> {
        typing.units[typing.unit_of(scope)].module.parameters.as_ref()?;
        typing.outwards(scope).find_map(|scope| self.by_scope.get(&scope).copied())
    }
}
