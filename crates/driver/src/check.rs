//! Solves every module, each as soon as the modules that it imports are solved.

use std::sync::OnceLock;

use whittle_report::word_solve;
use whittle_solve::Solution;

use crate::module::Checked;
use crate::workers::{PARALLEL_BYTES, Workers};
use crate::{CompiledModule, Options};

pub(crate) fn check_all(modules: &mut [CompiledModule], options: Options, workers: &Workers) {
    let dependencies: Vec<_> =
        modules.iter().map(|module| module.dependencies().collect()).collect();
    let sizes = || modules.iter().map(|module| module.source().text().len());
    // The largest module takes as long as it would alone, so threads can save only the rest.
    let beside_largest = sizes().sum::<usize>() - sizes().max().unwrap_or(0);

    // Each is set by the thread that solves a module, and read by those that solve its importers.
    let slots: Vec<OnceLock<Checked>> = modules.iter().map(|_| OnceLock::new()).collect();
    workers.in_dependency_order(&dependencies, beside_largest >= PARALLEL_BYTES, |position| {
        if let Some(checked) = solve(&modules[position], &|other| slots[other].get(), options) {
            slots[position].get_or_init(|| checked);
        }
    });
    for (module, slot) in modules.iter_mut().zip(slots) {
        module.checked = slot.into_inner();
    }
}

/// Solves a module, given what solving the one at each other position gave.
pub(crate) fn solve<'a>(
    module: &CompiledModule,
    others: &dyn Fn(usize) -> Option<&'a Checked>,
    options: Options,
) -> Option<Checked> {
    let mut solver_options = whittle_solve::Options::default();
    solver_options.refine = options.refine;
    let (canonical, id, text) = (module.canonical()?, module.id(), module.source().text());
    let interface_of = |import| Some(&others(module.imported(import)?.0 as usize)?.interface);
    let Solution { solved, interface, problems, steps, .. } =
        whittle_solve::solve(canonical, id, &interface_of, solver_options);
    let word = |problem| word_solve(problem, canonical, id, text).in_module(id);
    let diagnostics = problems.iter().map(word).collect();
    Some(Checked { solved, interface, problems, diagnostics, steps })
}
