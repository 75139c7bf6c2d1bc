//! Which tails can hold values.
//!
//! In `f = |x| (x, Stop)`, both the type of `x` and `[Stop]*` may be given more tags by a caller,
//! but only `x` can arrive with one. A tail is *live* if it is in an input of the definition, or a
//! live tail flows into it. Narrowing and coverage take every other flexible tail to be empty.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::TailFlow;
use super::flows::{FlowId, Stage};
use crate::solver::Solver;
use crate::store::{Flag, GROUND, Level, Unions};
use crate::{Type, TypeId, Types};

impl Types {
    /// Whether values can arrive in the variable `tail`. Those up to the level `outer` belong to
    /// enclosing definitions, which may put anything in them.
    pub(crate) fn is_live(&self, tail: TypeId, outer: Level) -> bool {
        self.has(tail, Flag::Live) || self.level(tail) <= outer || self.is_rigid(tail)
    }
}

/// What marking the live tails of a definition finds.
#[derive(Default)]
pub(super) struct Liveness {
    /// The variables of its type, if it has any flow.
    pub(super) visible: FxHashSet<TypeId>,
    /// The live output tails that a match has taken to be empty.
    pub(super) to_close: Vec<TypeId>,
}

impl Solver<'_> {
    /// Marks the live tails of definitions of the types `roots`, which have these flows.
    pub(super) fn mark_live(&mut self, roots: &[TypeId], own: &[FlowId], outer: Level) -> Liveness {
        let mut outgoing = FxHashMap::<TypeId, SmallVec<[FlowId; 2]>>::default();
        for &id in own {
            if let Stage::Rest(tail) = self.flows.all[id].stage {
                outgoing.entry(tail).or_default().push(id);
            }
        }
        let walk = self.store.start_input_walk();
        let mut found = Liveness::default();
        let mut work: SmallVec<[(TypeId, bool); 16]> =
            roots.iter().map(|&root| (root, false)).collect();
        // The targets of live flows wait until the types themselves have been walked.
        let mut reached = Vec::new();
        let mut in_roots = true;
        while let Some((id, is_input)) = work.pop().or_else(|| {
            in_roots = false;
            reached.pop().map(|id| (id, true))
        }) {
            let id = self.store.real(id);
            if self.store.level(id) <= outer || !self.store.visit_part(walk, id, is_input) {
                continue;
            }
            let node = self.store.nodes[id];
            let Type::Variable(variable) = node else {
                self.store.each_part(node, is_input, |part, is_input| work.push((part, is_input)));
                continue;
            };
            if in_roots && !own.is_empty() {
                found.visible.insert(id);
            }
            if is_input || variable.is_rigid() {
                self.store.set_flag(id, Flag::Live, true);
                if variable.is_output() && self.store.has(id, Flag::Listed) {
                    found.to_close.push(id);
                }
                for flow in outgoing.remove(&id).into_iter().flatten() {
                    self.arrivals(flow, &mut reached);
                }
            }
        }
        found
    }

    /// Lists the parts of a flow's target that the values in its source's tail can end up in.
    fn arrivals(&mut self, id: FlowId, parts: &mut Vec<TypeId>) {
        let flow = self.flows.all[id];
        let target = self.store.row::<Unions>(flow.target);
        self.store.spend(target.entries.len());
        parts.push(target.tail);
        for tag in target.entries.iter().filter(|tag| !tag.payloads.is_empty()) {
            if self.store.look_up::<Unions>(flow.full, tag.name).is_err() {
                parts.extend(self.store.list(tag.payloads));
            }
        }
    }

    /// Those of `flows` that a tail of `ty` leads to.
    pub(crate) fn flows_about(&mut self, ty: TypeId, flows: &[TailFlow]) -> Vec<TailFlow> {
        let mut found = Vec::new();
        let walk = self.store.start_walk();
        let mut work = if flows.is_empty() { Vec::new() } else { vec![ty] };
        while let Some(id) = work.pop() {
            let id = self.store.real(id);
            if self.store.level(id) == GROUND || !self.store.visit(walk, id) {
                continue;
            }
            self.store.each_child(self.store.nodes[id], |child| work.push(child));
            if self.store.variable(id).is_some() {
                self.store.spend(flows.len());
                for flow in flows.iter().filter(|flow| self.store.real(flow.tail) == id) {
                    found.push(*flow);
                    work.push(flow.target);
                }
            }
        }
        found
    }
}
