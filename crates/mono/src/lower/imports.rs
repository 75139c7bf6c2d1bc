//! Lowers the uses of top-level definitions, each in the [instance](crate::instances) that it is
//! reached through.

use whittle_canonicalize::{BinderId, DefinitionId};
use whittle_ir::{FunctionId, Managed, Value};

use super::lowerer::Lowerer;
use crate::ground::Ground;
use crate::input::UnitId;
use crate::instances::{Arguments, Instance};
use crate::typing::ScopeId;
use crate::work::{Capture, Environment, Item};

/// What is around the copy of a top-level definition that some code uses.
#[derive(Clone, Copy)]
pub(super) struct Home {
    pub(super) outer: ScopeId,
    /// The record of arguments, if the copy takes it after its own parameters.
    pub(super) passed: Option<Value>,
}

impl<'a> Lowerer<'_, 'a> {
    /// The home of a top-level definition that is named here, through an import with these
    /// `arguments` or else directly.
    pub(super) fn home(
        &mut self,
        unit: UnitId,
        definition: DefinitionId,
        arguments: Option<BinderId>,
    ) -> Home {
        if !self.parts.units[unit].module.needs_parameters(definition) {
            return Home { outer: self.parts.typing.module_scope(unit), passed: None };
        }
        let Some(arguments) = arguments else {
            let Some((instance, record)) = self.instance() else {
                self.parts.typing.fault("a module's parameters are needed outside any import");
                return Home { outer: self.scope, passed: None };
            };
            let passed = (instance.arguments == Arguments::Passed).then(|| self.values[&record]);
            return Home { outer: instance.scope, passed };
        };
        let ground = self.ground_type(self.solved.binders[arguments]);
        let (arguments, passed) = self.arguments(arguments, ground);
        let instance =
            self.parts.instances.of_import(&mut self.parts.typing, unit, arguments, ground);
        Home { outer: instance.scope, passed }
    }

    /// Where the record of an import of this module's is found, and its value if it is passed.
    fn arguments(&mut self, name: BinderId, ground: Ground) -> (Arguments, Option<Value>) {
        let Some(definition) = self.parts.top_level.definition(self.unit, name) else {
            // The name has no value if no record of its type can exist.
            let record = self.values.get(&name).copied();
            return (
                Arguments::Passed,
                record.or_else(|| Some(self.emitter().unreachable(ground))),
            );
        };
        let home @ Home { outer, passed } = self.home(self.unit, definition, None);
        if passed.is_none() {
            return (Arguments::Fixed { outer, definition }, None);
        }
        let record = self.computed(Item::Definition { outer, definition, ground }, home, ground);
        (Arguments::Passed, Some(record))
    }

    /// The instance that this code is in, and the name under which it holds the record.
    fn instance(&self) -> Option<(Instance, BinderId)> {
        let instance = self.parts.instances.around(&self.parts.typing, self.scope)?;
        Some((instance, self.module.parameters.as_ref()?.record))
    }

    /// Takes in what a function captures. Where a record of arguments is not passed, `{}` is
    /// held under its name, so that a local function captures the same names in every instance.
    pub(super) fn receive(&mut self, captures: &[Capture], values: &[Value]) {
        for (&Capture { binder, held, .. }, &value) in captures.iter().zip(values) {
            self.values.insert(binder, value);
            self.held.extend(held.map(|held| (binder, held)));
        }
        if let Some((Instance { arguments: Arguments::Fixed { .. }, .. }, record)) = self.instance()
        {
            let nothing = self.builder.unit();
            self.values.insert(record, nothing);
        }
    }

    /// The record that the module's parameters are read from.
    pub(super) fn parameters(&mut self, ground: Ground) -> Value {
        let Some((instance, record)) = self.instance() else {
            self.parts.typing.fault("a module's parameters are read outside any import");
            return self.emitter().unreachable(ground);
        };
        let Arguments::Fixed { outer, definition } = instance.arguments else {
            return self.values[&record];
        };
        let item = Item::Definition { outer, definition, ground: instance.ground };
        self.computed(item, Home { outer, passed: None }, instance.ground)
    }

    /// Asks for the function of a top-level item.
    pub(super) fn request_at(&mut self, item: Item<'a>, home: Home) -> FunctionId {
        let Some(passed) = home.passed else { return self.parts.work.request(item) };
        let module = self.parts.units[self.parts.typing.unit_of(home.outer)].module;
        let layout = self.builder.layout(passed);
        let capture = |binder| Capture { binder, layout, held: None };
        let captures = module.parameters.iter().map(|it| capture(it.record)).collect();
        self.parts.work.request_within(item, || Environment { captures, ..Environment::default() })
    }

    /// The top-level value that `item` computes.
    pub(super) fn computed(&mut self, item: Item<'a>, home: Home, ground: Ground) -> Value {
        let function = self.request_at(item, home);
        let layout = self.emitter().layout(ground);
        match home.passed {
            Some(record) => self.builder.call(function, &[record], layout),
            None => self.builder.emit(Managed::Global(function), &[], layout),
        }
    }
}
