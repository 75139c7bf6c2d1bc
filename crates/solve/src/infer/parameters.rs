//! Module parameters.
//!
//! Inside its module a parameter has one type, like any value that is not generalised. Each import
//! copies the variables of those types once, and all the names that come through it share the copy.

use whittle_canonicalize::{BinderId, ExprId};

use super::state::Inference;
use crate::flows::Cause;
use crate::mismatch::Expected;
use crate::problem::Context;
use crate::types::{EMPTY_RECORD, MODULE, PURE, Records, Type, TypeId};

impl Inference<'_, '_> {
    /// Notes the type that the pattern of the module's parameters has. It lists every field.
    pub(super) fn declare_parameters(&mut self, ty: TypeId) {
        let tail = self.store.tail::<Records>(ty);
        if self.store.is_flexible(tail) {
            self.store.assign(tail, EMPTY_RECORD);
        }
        self.tables.parameters = Some(ty);
    }

    /// A type that takes the module's parameters in, if it has any.
    pub(super) fn parameters_as_input(&mut self) -> Option<TypeId> {
        let parameters = self.store.add_list(&[self.tables.parameters?]);
        Some(self.store.add(Type::Function { parameters, result: EMPTY_RECORD, effect: PURE }))
    }

    /// What `value` must be, if it is the record of an import's arguments, called `binder`.
    pub(super) fn expected_arguments(
        &mut self,
        binder: BinderId,
        value: ExprId,
    ) -> Option<Expected> {
        let &(import, ref parameters) = self.imports.parameters.get(&binder)?;
        self.store.spend(self.module.groups.len());
        let is_top_level = self.module.groups.iter().any(|group| {
            let members = &self.body.definition_lists[group.members];
            members.iter().any(|&id| self.body.definitions[id].value == value)
        });
        let mut copier = self.store.copier(if is_top_level { MODULE } else { self.level });
        let variables = parameters.variables.iter();
        let instance = variables.map(|&it| (it, self.store.copy(&mut copier, it))).collect();
        self.instances.insert(import, instance);
        for flow in &parameters.flows {
            let flow = flow.map(|id| self.store.copy(&mut copier, id));
            self.flows.reopen(flow, Cause::passed_through(value, self.module.spans.expr(value)));
        }
        let ty = self.store.copy(&mut copier, parameters.ty);
        Some(Expected::new(ty, Context::Arguments(import)))
    }
}
