//! Solves every module, each as soon as the modules that it imports are solved.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use whittle_canonicalize::ImportId;
use whittle_report::{Diagnostic, word_solve};
use whittle_solve::{Interface, Problem, Solution};

use crate::module::Checked;
use crate::workers::{PARALLEL_BYTES, Workers, locked};
use crate::{CompiledModule, Options};

/// What solving the module at each position gave.
type Others<'a, 'b> = &'b dyn Fn(usize) -> Option<&'a Checked>;

pub(crate) fn check_all(modules: &mut [CompiledModule], options: Options, workers: &Workers) {
    let inherited: Vec<_> = modules.iter_mut().map(|it| Mutex::new(it.checked.take())).collect();
    let dependencies: Vec<_> =
        modules.iter().map(|module| module.dependencies().collect()).collect();
    let sizes = || modules.iter().map(|module| module.source().text().len());
    // The largest module takes as long as it would alone, so threads can save only the rest.
    let beside_largest = sizes().sum::<usize>() - sizes().max().unwrap_or(0);

    // Each is set by the thread that solves a module, and read by those that solve its importers.
    let slots: Vec<OnceLock<Checked>> = modules.iter().map(|_| OnceLock::new()).collect();
    workers.in_dependency_order(&dependencies, beside_largest >= PARALLEL_BYTES, |position| {
        let (module, others) = (&modules[position], &|other: usize| slots[other].get());
        let earlier = locked(&inherited[position]).take();
        let kept = earlier.and_then(|earlier| renew(module, earlier, others));
        if let Some(checked) = kept.or_else(|| solve(module, others, options)) {
            slots[position].get_or_init(|| checked);
        }
    });
    for (module, slot) in modules.iter_mut().zip(slots) {
        module.checked = slot.into_inner();
    }
}

pub(crate) fn solve(
    module: &CompiledModule,
    others: Others<'_, '_>,
    options: Options,
) -> Option<Checked> {
    let mut solver_options = whittle_solve::Options::default();
    solver_options.refine = options.refine;
    let imported = interfaces(module, others);
    let interface_of = |import| imported.get(&import).map(Arc::as_ref);
    let Solution { solved, interface, problems, steps, .. } =
        whittle_solve::solve(module.canonical()?, module.id(), &interface_of, solver_options);
    let (interface, diagnostics) = (Arc::new(interface), words(module, &problems));
    Some(Checked { solved, interface, problems, diagnostics, steps, imported })
}

/// What solving a module gave in an `earlier` compilation, if it would give the same now.
fn renew(module: &CompiledModule, earlier: Checked, others: Others<'_, '_>) -> Option<Checked> {
    let (before, imported) = (&earlier.imported, interfaces(module, others));
    let is_untouched = before.len() == imported.len()
        && imported
            .iter()
            .all(|(import, now)| before.get(import).is_some_and(|it| Arc::ptr_eq(it, now)));
    let holds = is_untouched
        || whittle_solve::same_imports(
            module.canonical()?,
            &|import| before.get(&import).map(Arc::as_ref),
            &|import| imported.get(&import).map(Arc::as_ref),
        );
    holds.then(|| Checked { diagnostics: words(module, &earlier.problems), imported, ..earlier })
}

fn interfaces(
    module: &CompiledModule,
    others: Others<'_, '_>,
) -> FxHashMap<ImportId, Arc<Interface>> {
    let found = module.imports().filter_map(|(import, destination)| {
        Some((import, Arc::clone(&others(destination.module()?.0 as usize)?.interface)))
    });
    found.collect()
}

fn words(module: &CompiledModule, problems: &[Problem]) -> Vec<Diagnostic> {
    let (id, text) = (module.id(), module.source().text());
    let word = |problem| Some(word_solve(problem, module.canonical()?, id, text).in_module(id));
    problems.iter().filter_map(word).collect()
}
