//! The abilities that declarations ask for.
//!
//! Bounds come with a type. `Links a := Dict a (List a)` gives its `a` those of a key, and so does
//! any annotation that mentions `Links a`, or a type that holds one.

use whittle_base::Index;
use whittle_canonicalize::{AbilityName, TypeDeclarationId};

use super::converter::Converter;
use crate::store::Demand;
use crate::types::{AbilityKey, Bound};

impl Converter<'_> {
    /// Gives each parameter the bounds of the types that it is an argument of, and checks what is
    /// derived. The store must know by now which opaque types implement what.
    pub(crate) fn bound_declarations(&mut self) {
        let mut arguments = std::mem::take(&mut self.annotations.declared_bounds);
        let mut passed_on = vec![Demand::NONE; arguments.len()];
        let mut is_changing = true;
        // Sweeping in both directions ends a chain in two passes, whichever way it runs.
        while std::mem::take(&mut is_changing) && !self.store.is_exhausted() {
            self.store.spend(arguments.len());
            for (&argument, passed_on) in arguments.iter().zip(&mut passed_on) {
                let demand = self.store.variable(argument.parameter).map_or(*passed_on, Demand::of);
                if demand != std::mem::replace(passed_on, demand) {
                    is_changing = true;
                    self.meet_bounds(argument, Index::new(0));
                }
            }
            arguments.reverse();
            passed_on.reverse();
        }
        self.for_each_declaration(Self::check_derived_abilities);
    }

    /// An opaque type can derive only the abilities of what it wraps.
    fn check_derived_abilities(&mut self, id: TypeDeclarationId) {
        let Some(opaque) = &self.module.types.declarations[id].opaque else { return };
        let is_custom = |ability| {
            let name = AbilityName::Builtin(ability);
            opaque.implementations.iter().any(|it| it.ability == name && it.members.is_some())
        };
        for ability in opaque.abilities.iter() {
            if !is_custom(ability) {
                let (_, wrapped) = self.instantiate_opaque(id);
                let result =
                    self.store.constrain_to(wrapped, Bound::whole(AbilityKey::Builtin(ability)));
                self.report_missing_ability(result, self.module.spans.declaration(id));
            }
        }
    }
}
