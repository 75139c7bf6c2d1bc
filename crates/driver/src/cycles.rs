//! Reports and cuts import cycles.
//!
//! If `A` imports `B`, and `B` imports `C` and `A`, the error at the first import shows
//! `A → B → A`. Each strongly connected component gets one error, with a shortest cycle through
//! its first module. Afterwards the imports inside a component lead nowhere, so there is no cycle.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use whittle_base::components;
use whittle_canonicalize::ImportId;
use whittle_report::{CycleStep, ImportProblem, word_import};

use crate::CompiledModule;
use crate::module::Destination;

pub(crate) fn cut_cycles(modules: &mut [CompiledModule]) {
    let mut cyclic = Vec::new();
    components(
        modules.len(),
        |module| modules[module].dependencies(),
        |members| {
            if modules[members[0]].dependencies().any(|next| members.binary_search(&next).is_ok()) {
                cyclic.push(members.to_vec());
            }
        },
    );
    for component in cyclic {
        let steps = shortest_cycle(modules, &component);
        let span = steps[0].span;
        modules[component[0]].report(word_import(&ImportProblem::Cycle(steps), span));
        for &member in &component {
            let inner: Vec<_> = imports_within(&modules[member], &component).collect();
            for (import, _) in inner {
                modules[member].set_destination(import, Destination::Nothing);
            }
        }
    }
}

/// The imports of `module` that lead to a member of `component`, with that member.
fn imports_within(
    module: &CompiledModule,
    component: &[usize],
) -> impl Iterator<Item = (ImportId, usize)> {
    module
        .imports()
        .filter_map(|(import, destination)| Some((import, destination.module()?.0 as usize)))
        .filter(|(_, next)| component.binary_search(next).is_ok())
}

/// The imports that lead from the first member of `component` back to it, by breadth-first search.
fn shortest_cycle(modules: &[CompiledModule], component: &[usize]) -> Vec<CycleStep> {
    let start = component[0];
    let mut reached_by = FxHashMap::default();
    let mut queue = VecDeque::from([start]);
    while let Some(module) = queue.pop_front() {
        for (import, next) in imports_within(&modules[module], component) {
            reached_by.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (module, import)
            });
        }
    }

    let previous =
        |&(module, _): &(usize, ImportId)| (module != start).then(|| reached_by[&module]);
    let mut steps: Vec<_> = std::iter::successors(Some(reached_by[&start]), previous)
        .filter_map(|(module, import)| {
            let module = &modules[module];
            let span = module.canonical()?.imports[import].span;
            Some(CycleStep { module: module.id(), name: module.name().to_owned(), span })
        })
        .collect();
    steps.reverse();
    steps
}
