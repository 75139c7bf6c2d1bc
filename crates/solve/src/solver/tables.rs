//! The side tables as they grow, and the [`Solution`] that they become.

use std::sync::Arc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use whittle_base::{Pool, Slice};
use whittle_canonicalize::{BinderId, Body, DefinitionId, ExprId, PatternId};

use super::Solver;
use crate::infer::Meaning;
use crate::refine::{Settled, TailFlow};
use crate::{Generalised, Interface, Narrowing, Solution, Solved, TypeId};

/// The results so far. [`Solved`] describes all but `meanings`, which only inference needs.
#[derive(Default)]
pub(crate) struct Tables {
    pub(crate) exprs: ArenaMap<ExprId, TypeId>,
    pub(crate) patterns: ArenaMap<PatternId, TypeId>,
    pub(crate) binders: ArenaMap<BinderId, TypeId>,
    pub(crate) meanings: ArenaMap<BinderId, Meaning>,
    pub(crate) scheme_flows: Pool<TailFlow>,
    pub(crate) generalised: ArenaMap<DefinitionId, Generalised>,
    pub(crate) narrowings: FxHashMap<BinderId, Narrowing>,
    pub(crate) missing: FxHashMap<ExprId, Vec<String>>,
    pub(crate) matched: Vec<(ExprId, TypeId)>,
}

impl Tables {
    pub(super) fn new(body: &Body) -> Self {
        Self {
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            patterns: ArenaMap::with_capacity(body.patterns.len()),
            binders: ArenaMap::with_capacity(body.binders.len()),
            meanings: ArenaMap::with_capacity(body.binders.len()),
            ..Self::default()
        }
    }
}

impl Solver<'_> {
    /// `settled` has the flows that are left among the types of values that are not generalised.
    pub(super) fn finish(mut self, settled: &Settled) -> Solution {
        let schemes = self.schemes(&settled.scheme);
        let tables = self.tables;
        let solved = Solved {
            module: self.id,
            types: Arc::new(self.store.types),
            exprs: tables.exprs,
            patterns: tables.patterns,
            binders: tables.binders,
            narrowings: tables.narrowings,
            generalised: tables.generalised,
            flows: settled.body_flows(),
            opaques: self.written.opaques,
            externals: self.imports.values,
            missing: tables.missing,
            schemes,
            scheme_flows: tables.scheme_flows,
            matched: tables.matched,
        };
        let interface = Interface::new(self.module, &solved, &self.written.templates);
        Solution { solved, interface, problems: self.problems }
    }

    /// The flows in the type of each top-level or generalised definition.
    fn schemes(&mut self, module_flows: &[TailFlow]) -> ArenaMap<BinderId, Slice<TailFlow>> {
        let body = self.body;
        let mut schemes = ArenaMap::with_capacity(body.binders.len());
        for group in &self.module.groups {
            for &id in &body.definition_lists[group.members] {
                let binders = body.binders_of(body.definitions[id].pattern);
                schemes.extend(binders.into_iter().map(|binder| (binder, Slice::EMPTY)));
            }
        }
        for (binder, &meaning) in self.tables.meanings.iter() {
            if let Meaning::Generic(flows) = meaning {
                schemes.insert(binder, flows);
            }
        }
        if module_flows.is_empty() {
            return schemes;
        }
        // Other modules copy every variable of what they import, so they need these flows too.
        for &binder in &self.module.exposed_values {
            let own = schemes.entry(binder).or_insert(Slice::EMPTY);
            let mut flows = self.tables.scheme_flows[*own].to_vec();
            flows.extend(self.flows_about(self.binder_type(binder), module_flows));
            *own = self.tables.scheme_flows.extend(flows);
        }
        schemes
    }
}
