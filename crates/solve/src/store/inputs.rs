//! The parts of a type by which values come in.
//!
//! Whoever has a `List a -> Dict k v` gives it values of `a`, and only gets those of `k` and `v`.
//! An opaque type counts like a list, unless it wraps a function that takes one of its arguments.

use rustc_hash::FxHashSet;

use super::graph::{Store, Walk};
use crate::types::{GROUND, Type, TypeId, Types};

/// A walk that sees a node at most twice: outside any input, and then inside one.
#[derive(Clone, Copy)]
pub(crate) struct InputWalk {
    outside: Walk,
    inside: Walk,
}

impl Types {
    /// Calls `visit` on each type that `node` holds, with whether it is in an input. All are if
    /// `node` is.
    #[inline]
    pub(crate) fn each_part(
        &self,
        node: Type,
        is_input: bool,
        mut visit: impl FnMut(TypeId, bool),
    ) {
        if let Type::Function { parameters, result, .. } = node {
            self.list(parameters).iter().for_each(|&parameter| visit(parameter, true));
            visit(result, is_input);
        } else {
            let is_input = is_input || self.takes_inputs(node);
            self.each_child(node, |child| visit(child, is_input));
        }
    }

    /// Whether `node` is an opaque type that values of its arguments may go into.
    pub(crate) fn takes_inputs(&self, node: Type) -> bool {
        matches!(node, Type::Opaque { opaque, .. } if self.opaques[opaque].takes_inputs)
    }
}

impl Store {
    pub(crate) fn start_input_walk(&mut self) -> InputWalk {
        InputWalk { outside: self.start_walk(), inside: self.start_walk() }
    }

    /// Marks a node as seen by `walk`, and says whether that tells anything new of it.
    #[inline]
    pub(crate) fn visit_part(&mut self, walk: InputWalk, id: TypeId, is_input: bool) -> bool {
        !self.has_visited(walk.inside, id)
            && self.visit(if is_input { walk.inside } else { walk.outside }, id)
    }

    /// The variables in the inputs of a type.
    pub(crate) fn input_variables(&mut self, ty: TypeId) -> FxHashSet<TypeId> {
        let walk = self.start_input_walk();
        let (mut work, mut inputs) = (vec![(ty, false)], FxHashSet::default());
        while let Some((id, is_input)) = work.pop() {
            let id = self.real(id);
            if self.level(id) != GROUND && self.visit_part(walk, id, is_input) {
                inputs.extend((is_input && self.variable(id).is_some()).then_some(id));
                self.each_part(self.nodes[id], is_input, |part, is_input| {
                    work.push((part, is_input))
                });
            }
        }
        inputs
    }
}
