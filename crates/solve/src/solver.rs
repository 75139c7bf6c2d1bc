//! The way in: makes the parts of the solver, runs inference, and gathers the results.

use std::sync::Arc;

use la_arena::ArenaMap;
use whittle_base::Slice;
use whittle_canonicalize::{BinderId, ImportId, Module};

use crate::annotations::Annotations;
use crate::flows::{Flows, flows_about};
use crate::infer::{Inference, Meaning, Parts, Tables};
use crate::interface::{Imports, Interface, Offer, Parameters};
use crate::matches::{MatchTables, Matches};
use crate::problem::Problem;
use crate::refine::Refinements;
use crate::reporter::Reporter;
use crate::solved::Solved;
use crate::store::Store;
use crate::types::{ERROR, ModuleId, TailFlow, TypeId};

/// How to solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether names that branches bind are refined. Without that, the type system is Roc's.
    pub refine: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { refine: true }
    }
}

/// Everything that solving a module gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The side tables. They are complete even if there are problems, but then hold error types.
    pub solved: Solved,
    /// What other modules need in order to import this one.
    pub interface: Interface,
    /// Errors and warnings.
    pub problems: Vec<Problem>,
    /// The work that it took, in the steps that the solver's budget counts.
    pub steps: usize,
}

/// Infers the types of a module.
///
/// `imports` gives the interface of each module that it imports. `None` stands for one that could
/// not be loaded: what it should have given has any type, and no problem is reported for it.
pub fn solve<'a>(
    module: &Module,
    id: ModuleId,
    imports: &dyn Fn(ImportId) -> Option<&'a Interface>,
    options: Options,
) -> Solution {
    let size = module.body.exprs.len() + module.body.patterns.len() + module.types.exprs.len();
    let (mut store, mut reporter) = (Store::new(module.names.clone(), size), Reporter::default());
    let budget = store.steps_left();
    let mut imports = Imports::new(module, imports, &mut store, &mut reporter);
    let mut parts = Parts {
        annotations: Annotations::new(
            &mut store,
            std::mem::take(&mut imports.templates),
            imports.abilities.clone(),
        ),
        store,
        reporter,
        matches: Matches::new(module),
        flows: Flows::default(),
        refinements: Refinements::default(),
    };
    let (mut tables, settled) =
        Inference::new(module, id, options.refine, &imports, &mut parts).run();

    let Parts { mut store, reporter, annotations, matches, refinements, .. } = parts;
    let schemes = schemes(module, &mut store, &mut tables, &settled.scheme);
    let parameters = tables.parameters.map(|ty| parameters(&mut store, ty, &settled.scheme));
    let MatchTables { patterns, missing, matched } = matches.finish();
    let steps = budget - store.steps_left();
    let solved = Solved {
        module: id,
        narrowings: refinements.finish(&store),
        types: Arc::new(store.types),
        exprs: tables.exprs,
        patterns,
        binders: tables.binders,
        generalised: tables.generalised,
        flows: settled.body_flows(),
        opaques: annotations.opaques,
        members: tables
            .members
            .iter()
            .map(|(&binder, it)| (binder, it.scheme.implementer))
            .collect(),
        externals: imports.values,
        missing,
        schemes,
        scheme_flows: tables.scheme_flows,
        matched,
    };
    let (templates, unrefined, members) =
        (&annotations.templates, &tables.unrefined, &tables.members);
    let interface =
        Interface::new(module, &solved, Offer { templates, unrefined, members, parameters });
    Solution { solved, interface, problems: reporter.finish(), steps }
}

/// What importers need of a module whose parameters have the type `ty`.
fn parameters(store: &mut Store, ty: TypeId, module_flows: &[TailFlow]) -> Parameters {
    let flows = flows_about(store, ty, module_flows);
    let types = flows.iter().flat_map(|flow| [flow.full, flow.target]).chain([ty]);
    let mut variables: Vec<_> = types.flat_map(|ty| store.variables(ty)).collect();
    variables.sort_unstable();
    variables.dedup();
    Parameters { ty, flows, variables }
}

/// Whether `module` takes just the same from two sets of interfaces, so that [`solve`] gives the
/// same with either. It costs a copy of the imported types. A mistake in an import counts as a change.
pub fn same_imports<'a>(
    module: &Module,
    before: &dyn Fn(ImportId) -> Option<&'a Interface>,
    after: &dyn Fn(ImportId) -> Option<&'a Interface>,
) -> bool {
    let take = |interfaces| {
        let (mut store, mut reporter) = (Store::new(module.names.clone(), 0), Reporter::default());
        let imports = Imports::new(module, interfaces, &mut store, &mut reporter);
        let is_whole = reporter.len() == 0 && !store.is_exhausted();
        is_whole.then_some((imports, store.has_empty_type, store.has_shared_rows, store.types))
    };
    take(before).is_some_and(|before| Some(before) == take(after))
}

/// The flows in the type of each top-level or generalised definition.
fn schemes(
    module: &Module,
    store: &mut Store,
    tables: &mut Tables,
    module_flows: &[TailFlow],
) -> ArenaMap<BinderId, Slice<TailFlow>> {
    let body = &module.body;
    let mut schemes = ArenaMap::with_capacity(body.binders.len());
    for group in &module.groups {
        for &id in &body.definition_lists[group.members] {
            let binders = body.binders_of(body.definitions[id].pattern);
            schemes.extend(binders.into_iter().map(|binder| (binder, Slice::EMPTY)));
        }
    }
    for (binder, &meaning) in tables.meanings.iter() {
        if let Meaning::Generic(flows) = meaning {
            schemes.insert(binder, flows);
        }
    }
    if module_flows.is_empty() {
        return schemes;
    }
    // Other modules copy every variable of what they import, so they need these flows too.
    for &binder in &module.exposed_values {
        let own = schemes.entry(binder).or_insert(Slice::EMPTY);
        let mut flows = tables.scheme_flows[*own].to_vec();
        flows.extend(flows_about(
            store,
            tables.binders.get(binder).copied().unwrap_or(ERROR),
            module_flows,
        ));
        *own = tables.scheme_flows.extend(flows);
    }
    schemes
}
