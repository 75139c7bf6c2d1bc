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

/// Says that `target` includes what a variable stands for.
pub(super) struct Edge {
    /// The tags or fields in front of the variable, which hide its own of the same name.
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
            for field in &from.fields {
                if let Ok(shared) = to.fields.binary_search_by_key(&field.name, |other| other.name)
                {
                    pending.push((field.value, to.fields[shared].value));
                }
            }
            // Two records that end in one variable pass its fields on as they are.
            let is_shared = !from.fields.is_empty() && from.rest == to.rest;
            if let Some(variable) = from.rest.filter(|_| !is_shared) {
                let tags = from.tags.iter().map(|tag| tag.name);
                let hidden = tags.chain(from.fields.iter().map(|field| field.name)).collect();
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
