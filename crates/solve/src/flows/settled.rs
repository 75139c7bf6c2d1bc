//! The flows that are left of a definition.

use crate::solved::Flow;
use crate::store::Store;
use crate::types::{GROUND, TailFlow, TypeId};

#[derive(Default)]
pub(crate) struct Settled {
    /// Those between the tails of its type, which each use must satisfy.
    pub(crate) scheme: Vec<TailFlow>,
    /// All that a tail of its type leads to, which mono needs.
    pub(crate) body: Vec<TailFlow>,
}

impl Settled {
    /// The flows of the body, as mono takes them.
    pub(crate) fn body_flows(&self) -> Vec<Flow> {
        self.body.iter().map(|flow| Flow { source: flow.tail, target: flow.target }).collect()
    }
}

/// Those of `flows` that a tail of `ty` leads to.
pub(crate) fn flows_about(store: &mut Store, ty: TypeId, flows: &[TailFlow]) -> Vec<TailFlow> {
    let mut found = Vec::new();
    let walk = store.start_walk();
    let mut work = if flows.is_empty() { Vec::new() } else { vec![ty] };
    while let Some(id) = work.pop() {
        let id = store.real(id);
        if store.level(id) == GROUND || !store.visit(walk, id) {
            continue;
        }
        store.each_child(store.nodes[id], |child| work.push(child));
        if store.variable(id).is_some() {
            store.spend(flows.len());
            for flow in flows.iter().filter(|flow| store.real(flow.tail) == id) {
                found.push(*flow);
                work.push(flow.target);
            }
        }
    }
    found
}
