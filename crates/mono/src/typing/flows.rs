//! Cuts flows, the checker's inclusion constraints, into edges that leave from variables.
//!
//! ```text
//! both = |t| no_b(no_a(t))      # [A, B]r -> [Done]s
//! ```
//!
//! The result of `no_a` ends in a row that is in neither the parameter nor the result. Once a use
//! says that `r` is `[C Str]`, the flow from `r` puts `C Str` there.
//!
//! The checker has carried every named tag to its targets already, so all that moves here starts
//! in a variable. Each flow is cut into edges that leave from variables, once for a definition,
//! and a specialisation follows only the edges of the variables that it binds. What moves is made
//! of parts of the ground type at the use, of which there are finitely many, so the rows stop
//! growing on recursive types too.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Name;
use whittle_solve::{Flow, TypeId, Types};

use super::row::FlatRow;

/// Says that `target` includes the tags of a variable.
pub(super) struct Edge {
    /// The tags that stand in front of the variable, and so hide its own of the same name.
    pub(super) hidden: Vec<Name>,
    pub(super) target: TypeId,
}

/// The edges of some flows.
#[derive(Default)]
pub(super) struct Edges {
    /// The variables that edges leave from, in a fixed order.
    pub(super) sources: Vec<TypeId>,
    leaving: FxHashMap<TypeId, Vec<Edge>>,
}

impl Edges {
    pub(super) fn of(types: &Types, flows: &[Flow]) -> Self {
        let mut edges = Self::default();
        let mut pending: Vec<_> = flows.iter().map(|flow| (flow.source, flow.target)).collect();
        let mut seen = FxHashSet::default();
        while let Some((source, target)) = pending.pop() {
            let (source, target) = (types.real(source), types.real(target));
            if source == target || !seen.insert((source, target)) {
                continue;
            }
            let (from, to) = (FlatRow::of(types, source), FlatRow::of(types, target));
            for tag in &from.tags {
                if let Ok(shared) = to.tags.binary_search_by_key(&tag.name, |other| other.name) {
                    let theirs = types.list(to.tags[shared].payloads).iter().copied();
                    pending.extend(types.list(tag.payloads).iter().copied().zip(theirs));
                }
            }
            if let Some(variable) = from.rest.filter(|_| from.fields.is_empty()) {
                let hidden = from.tags.iter().map(|tag| tag.name).collect();
                edges.add(variable, Edge { hidden, target });
            }
        }
        edges
    }

    fn add(&mut self, variable: TypeId, edge: Edge) {
        let leaving = self.leaving.entry(variable).or_default();
        if leaving.is_empty() {
            self.sources.push(variable);
        }
        leaving.push(edge);
    }

    pub(super) fn leaving(&self, variable: TypeId) -> &[Edge] {
        self.leaving.get(&variable).map_or(&[], Vec::as_slice)
    }
}
