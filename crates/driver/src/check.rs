//! Solves every module, each as soon as the modules that it imports are solved.

use std::sync::OnceLock;

use whittle_report::word_solve;

use crate::module::Checked;
use crate::workers::{PARALLEL_BYTES, Workers};
use crate::{CompiledModule, Options};

pub(crate) fn check_all(modules: &mut [CompiledModule], options: Options, workers: &Workers) {
    let mut solver_options = whittle_solve::Options::default();
    solver_options.refine = options.refine;
    let dependencies: Vec<_> =
        modules.iter().map(|module| module.dependencies().collect()).collect();
    let sizes = || modules.iter().map(|module| module.source().text().len());
    // The largest module takes as long as it would alone, so threads can save only the rest.
    let beside_largest = sizes().sum::<usize>() - sizes().max().unwrap_or(0);

    // Each is set by the thread that solves a module, and read by those that solve its importers.
    let slots: Vec<OnceLock<Checked>> = modules.iter().map(|_| OnceLock::new()).collect();
    workers.in_dependency_order(&dependencies, beside_largest >= PARALLEL_BYTES, |position| {
        if let Some(checked) = solve(&modules[position], &slots, solver_options) {
            slots[position].get_or_init(|| checked);
        }
    });
    for (module, slot) in modules.iter_mut().zip(slots) {
        module.checked = slot.into_inner();
    }
}

fn solve(
    module: &CompiledModule,
    others: &[OnceLock<Checked>],
    options: whittle_solve::Options,
) -> Option<Checked> {
    let (canonical, id, text) = (module.canonical()?, module.id(), module.source().text());
    let interface_of = |import| Some(&others[module.imported(import)?.0 as usize].get()?.interface);
    let solution = whittle_solve::solve(canonical, id, &interface_of, options);
    let word = |problem| word_solve(problem, canonical, id, text).in_module(id);
    let diagnostics = solution.problems.iter().map(word).collect();
    Some(Checked { solved: solution.solved, interface: solution.interface, diagnostics })
}
