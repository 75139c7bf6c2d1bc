//! What becomes of the tails that open the unions in an annotation's result.
//!
//! The body of `pick : U8 -> [Green, Red]o` cannot add to `o`, and normally each caller then gets a
//! fresh variable for it. But the body may have tied `o` to something else:
//!
//! - to an input. Callers could pass tags through that the annotation does not list, so `o` closes.
//! - to a value from outside, as by returning `default = Red`. Then all callers share `o`, and from
//!   here on it is as flexible as the tail of that value was.

use super::state::Inference;
use crate::annotations::{Generality, Signature};
use crate::types::{Flag, Type, TypeId, Unions};

impl Inference<'_, '_> {
    /// Closes the output tails that have become inputs of a definition of the type `ty`: its own,
    /// by way of a `_`, and those that the definitions inside it share with it.
    pub(super) fn close_returned_inputs(&mut self, ty: TypeId, signature: Option<&Signature>) {
        let own =
            signature.filter(|signature| signature.has_holes).map(|signature| &signature.outputs);
        let tails: Vec<_> =
            own.into_iter().flatten().chain(&self.shared_outputs).copied().collect();
        if tails.is_empty() {
            return;
        }
        self.store.spend(tails.len());
        let inputs = self.store.input_variables(ty);
        let mut returned: Vec<_> =
            tails.into_iter().map(|tail| self.store.tail::<Unions>(tail)).collect();
        returned.retain(|tail| inputs.contains(tail) && !self.store.is_rigid(*tail));
        // Closing one that refinement has kept smaller would lose the callers that pass the rest.
        let wider = self.refiner().differences(&returned).wider;
        returned
            .into_iter()
            .filter(|tail| !wider.contains(tail))
            .for_each(|tail| self.store.close(tail));
    }

    /// Lets the uses of a finished definition widen the tails that they will all share.
    pub(super) fn release_outputs(&mut self, signature: &Signature, generality: Generality) {
        for &tail in &signature.outputs {
            let Type::Variable(variable) = self.store.nodes[tail] else { continue };
            let is_tied = self.store.level(tail) <= self.level;
            if generality == Generality::Polymorphic && !is_tied {
                continue;
            }
            if is_tied && self.store.has(tail, Flag::Listed) {
                self.store.close(tail);
            } else {
                self.store.set(tail, Type::Variable(variable.released()));
                self.shared_outputs.extend(is_tied.then_some(tail));
            }
        }
    }
}
