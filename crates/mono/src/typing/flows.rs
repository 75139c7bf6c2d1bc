//! Gives the rows inside a definition the least tags that satisfy its flows.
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

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Name;
use whittle_canonicalize::DefinitionId;
use whittle_solve::{Flow, TypeId, Types};

use super::binding::Fitter;
use super::grounding::FlatRow;
use crate::ground::{Ground, RowKind};

/// Says that `target` includes the tags of a variable.
struct Edge {
    /// The tags that stand in front of the variable, and so hide its own of the same name.
    hidden: Vec<Name>,
    target: TypeId,
}

/// The edges of some flows.
#[derive(Default)]
pub(super) struct Edges {
    /// The variables that edges leave from, in a fixed order.
    sources: Vec<TypeId>,
    leaving: FxHashMap<TypeId, Vec<Edge>>,
}

impl Edges {
    fn of(types: &Types, flows: &[Flow]) -> Self {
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

    fn leaving(&self, variable: TypeId) -> &[Edge] {
        self.leaving.get(&variable).map_or(&[], Vec::as_slice)
    }
}

impl Fitter<'_, '_> {
    /// Follows the flows of a definition and of its module until no variable grows.
    pub(super) fn follow_flows(&mut self, definition: DefinitionId) {
        let is_top_level = self.typing.scopes[self.parent].parent.is_none();
        if is_top_level && self.grown.is_empty() {
            return;
        }
        let own = self.edges(Some(definition));
        let of_module = self.edges(None);
        if !is_top_level && let Some(own) = &own {
            // The enclosing definitions have bound some of these.
            self.grown.extend(&own.sources);
        }
        while !self.typing.grounds.is_exhausted()
            && let Some(variable) = self.grown.pop()
        {
            let bound = self.variables.get(&variable).copied();
            let Some(tags) = bound.or_else(|| self.typing.variable(self.parent, variable)) else {
                continue;
            };
            for edge in own.iter().chain(&of_module).flat_map(|edges| edges.leaving(variable)) {
                let moving = self.without(tags, &edge.hidden);
                self.fit(moving, edge.target);
            }
        }
    }

    /// The edges of a definition, or of the module, if it has flows.
    fn edges(&mut self, definition: Option<DefinitionId>) -> Option<Rc<Edges>> {
        let unit = self.typing.unit_of(self.parent);
        let module = &mut self.typing.modules[unit];
        let flows = match definition {
            Some(definition) => &module.solved.generalised.get(definition)?.flows,
            None => &module.solved.flows,
        };
        let cut = || Rc::new(Edges::of(self.types, flows));
        (!flows.is_empty()).then(|| Rc::clone(module.edges.entry(definition).or_insert_with(cut)))
    }

    /// A union less the tags that the module calls `hidden`.
    fn without(&mut self, union: Ground, hidden: &[Name]) -> Ground {
        let unit = self.typing.unit_of(self.parent);
        let hidden: FxHashSet<_> = hidden.iter().map(|&tag| self.typing.name(unit, tag)).collect();
        let grounds = &mut self.typing.grounds;
        grounds.spend(1 + hidden.len());
        if hidden.iter().all(|&tag| grounds.position(union, tag).is_none()) {
            return union;
        }
        let shown = grounds.entries(union).filter(|(tag, _)| !hidden.contains(tag)).collect();
        grounds.row(RowKind::Union, shown)
    }
}
