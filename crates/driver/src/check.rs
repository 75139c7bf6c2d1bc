//! Solves every module, each as soon as the modules that it imports are solved.
//!
//! Refinement must never lose a program, yet a refined type can suit a caller less well than the
//! plain one. The solver makes up for that within a module. If the caller is in another module, the
//! whole program is solved again without refinement, and that result stands if it has no errors.

use std::sync::OnceLock;

use whittle_report::word_solve;

use crate::module::Checked;
use crate::workers::{PARALLEL_BYTES, Workers};
use crate::{CompiledModule, Options};

/// What solving each module gave. One whose file is not text has nothing.
type Results = Vec<Option<Checked>>;

pub(crate) fn check_all(modules: &mut [CompiledModule], options: Options, workers: &Workers) {
    let mut solver_options = whittle_solve::Options::default();
    solver_options.refine = options.refine;
    let mut results = solve_all(modules, solver_options, workers);
    if may_be_lost_to_refinement(modules, &results) {
        solver_options.refine = false;
        let plain = solve_all(modules, solver_options, workers);
        if !plain.iter().flatten().any(Checked::has_errors) {
            results = plain;
        }
    }
    for (module, checked) in modules.iter_mut().zip(results) {
        module.checked = checked;
    }
}

/// Whether one module has errors while another of the user's has refined names.
fn may_be_lost_to_refinement(modules: &[CompiledModule], results: &Results) -> bool {
    let solved = || {
        let pairs = modules.iter().zip(results);
        pairs.filter_map(|(module, checked)| Some((module, checked.as_ref()?)))
    };
    let refining: Vec<_> = solved()
        .filter(|(module, checked)| !module.is_library() && !checked.solved.narrowings.is_empty())
        .map(|(module, _)| module.id())
        .collect();
    solved().any(|(module, checked)| {
        checked.has_errors() && refining.iter().any(|&other| other != module.id())
    })
}

fn solve_all(
    modules: &[CompiledModule],
    options: whittle_solve::Options,
    workers: &Workers,
) -> Results {
    let dependencies: Vec<_> =
        modules.iter().map(|module| module.dependencies().collect()).collect();
    let sizes = || modules.iter().map(|module| module.source().text().len());
    // The largest module takes as long as it would alone, so threads can save only the rest.
    let beside_largest = sizes().sum::<usize>() - sizes().max().unwrap_or(0);

    // Each is set by the thread that solves a module, and read by those that solve its importers.
    let slots: Vec<OnceLock<Checked>> = modules.iter().map(|_| OnceLock::new()).collect();
    workers.in_dependency_order(&dependencies, beside_largest >= PARALLEL_BYTES, |position| {
        if let Some(checked) = solve(&modules[position], &slots, options) {
            slots[position].get_or_init(|| checked);
        }
    });
    slots.into_iter().map(OnceLock::into_inner).collect()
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
