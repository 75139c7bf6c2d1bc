//! Solves every module, each as soon as the modules that it imports are solved.

use whittle_report::word_solve;

use crate::module::Checked;
use crate::workers::{PARALLEL_BYTES, Workers};
use crate::{CompiledModule, Options};

pub(crate) fn check_all(modules: &[CompiledModule], options: Options, workers: &Workers) {
    let dependencies: Vec<_> =
        modules.iter().map(|module| module.dependencies().collect()).collect();
    let sizes = || modules.iter().map(|module| module.source().text().len());
    // The largest module takes one thread as long as it would alone. Only the rest can overlap it.
    let beside_largest = sizes().sum::<usize>() - sizes().max().unwrap_or(0);
    workers.in_dependency_order(&dependencies, beside_largest >= PARALLEL_BYTES, |position| {
        check(&modules[position], modules, options);
    });
}

fn check(module: &CompiledModule, modules: &[CompiledModule], options: Options) {
    let Some(canonical) = module.canonical() else { return };
    let interface_of = |import| {
        let imported = &modules[module.imported(import)?.0 as usize];
        Some(&imported.checked.get()?.interface)
    };
    let mut solver_options = whittle_solve::Options::default();
    solver_options.refine = options.refine;
    module.checked.get_or_init(|| {
        let solution = whittle_solve::solve(canonical, module.id(), &interface_of, solver_options);
        let word = |problem| {
            word_solve(problem, canonical, module.id(), module.source().text())
                .in_module(module.id())
        };
        let diagnostics = solution.problems.iter().map(word).collect();
        Checked { solved: solution.solved, interface: solution.interface, diagnostics }
    });
}
