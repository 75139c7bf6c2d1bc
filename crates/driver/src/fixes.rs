//! Gives each error the first of its proposed rewrites that is seen to work.
//!
//! A trial takes the rewritten text through the front end, and then solves the modules that import
//! it, since its types may have changed. It passes if the error is gone, and every error that is
//! left was there before. A program without errors has no trials, and the trials of any other share
//! a budget, so the first errors are served first.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use whittle_base::Span;
use whittle_report::{Code, Diagnostic, Fix, Reason, Rewrite, Rewriter};

use crate::check::solve;
use crate::module::Checked;
use crate::workers::Workers;
use crate::{CompiledModule, Options};

/// The work that the trials of any program may take, in the solver's steps.
const BASE_BUDGET: usize = 50_000_000;
/// They may also take this many times the work of checking the program.
const BUDGET_PER_STEP: usize = 4;
/// The steps that it costs to read a byte, or to look through it for rewrites.
const BYTE_COST: usize = 4;
/// The steps that it costs to set up the stages for a module.
const MODULE_COST: usize = 20_000;

pub(crate) fn add_fixes(modules: &mut [CompiledModule], options: Options, workers: &Workers) {
    let may_mend = |module: &CompiledModule| {
        let problems = module.checked.iter().flat_map(|checked| &checked.problems);
        !module.is_library() && problems.into_iter().any(Rewriter::may_mend)
    };
    if !modules.iter().any(may_mend) {
        return;
    }
    let work = modules.iter().filter_map(|module| Some(cost(module, module.checked.as_ref()?)));
    let mut trials = Trials {
        modules,
        dependencies: modules.iter().map(|module| module.dependencies().collect()).collect(),
        options,
        workers,
        budget: BASE_BUDGET + BUDGET_PER_STEP * work.sum::<usize>(),
    };
    let found = modules
        .iter()
        .map(|module| if may_mend(module) { trials.mend(module) } else { Vec::new() });
    for (position, reasons) in found.collect::<Vec<_>>().into_iter().enumerate() {
        modules[position].add_reasons(reasons);
    }
}

fn cost(module: &CompiledModule, checked: &Checked) -> usize {
    MODULE_COST + BYTE_COST * module.source().text().len() + checked.steps
}

struct Trials<'a> {
    modules: &'a [CompiledModule],
    dependencies: Vec<Vec<usize>>,
    options: Options,
    workers: &'a Workers,
    /// The steps that are left.
    budget: usize,
}

impl Trials<'_> {
    fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
    }

    /// The position of each problem of `module` that has a reason, that, and a fix if one works.
    fn mend(&mut self, module: &CompiledModule) -> Vec<(usize, Reason, Option<Fix>)> {
        let (Some(canonical), Some(checked)) = (module.canonical(), &module.checked) else {
            return Vec::new();
        };
        // Past a limit, the solver may not have looked at the code that a rewrite changes.
        if self.budget == 0 || checked.diagnostics.iter().any(|one| one.code == Code::Limit) {
            return Vec::new();
        }
        let text = module.source().text();
        let rewriter = Rewriter::new(canonical, &checked.solved, text, module.syntax());
        let mut found = Vec::new();
        for (position, problem) in checked.problems.iter().enumerate() {
            if self.budget == 0 || !Rewriter::may_mend(problem) {
                continue;
            }
            self.spend(BYTE_COST * text.len());
            match self.first_to_pass(
                module,
                &checked.diagnostics[position],
                rewriter.propose(problem),
            ) {
                Some(Rewrite { fix, reason, .. }) => found.push((position, reason, Some(fix))),
                None => found.extend(rewriter.explain(problem).map(|it| (position, it, None))),
            }
        }
        found
    }

    fn first_to_pass(
        &mut self,
        module: &CompiledModule,
        error: &Diagnostic,
        mut rewrites: impl Iterator<Item = Rewrite>,
    ) -> Option<Rewrite> {
        let mut tried = Vec::new();
        while self.budget > 0 {
            let rewrite = rewrites.next()?;
            if !tried.contains(&rewrite.fix) {
                if self.passes(module, error, &rewrite.fix) {
                    return Some(rewrite);
                }
                tried.push(rewrite.fix);
            }
        }
        None
    }

    /// Whether `fix` removes the `error` of `module`, and brings no other anywhere.
    fn passes(&mut self, module: &CompiledModule, error: &Diagnostic, fix: &Fix) -> bool {
        let modules = self.modules;
        let rewritten = module.with_text(fix.apply(module.source().text()));
        let original = |position: usize| modules[position].checked.as_ref();
        let Some(checked) = solve(&rewritten, &original, self.options) else { return false };
        self.spend(cost(&rewritten, &checked));

        let before = module.diagnostics(module.checked.as_ref());
        let before = before.filter(|&other| !std::ptr::eq(other, error));
        let old_spans: Vec<_> = fix.edits.iter().map(|edit| edit.span).collect();
        let new_spans: Vec<_> = fix.new_spans().collect();
        let after = rewritten.diagnostics(Some(&checked));
        is_among(identities(after, &new_spans), identities(before, &old_spans))
            && self.importers_pass(module, checked)
    }

    /// Whether the modules that depend on `module` get no new error if it is solved as `checked`.
    fn importers_pass(&mut self, module: &CompiledModule, checked: Checked) -> bool {
        let Self { modules, ref dependencies, options, .. } = *self;
        let own = module.id().0 as usize;
        let slots: Vec<OnceLock<Checked>> = modules.iter().map(|_| OnceLock::new()).collect();
        slots[own].get_or_init(|| checked);
        let latest = |position: usize| slots[position].get().or(modules[position].checked.as_ref());
        self.workers.in_dependency_order(dependencies, false, |position| {
            if dependencies[position].iter().any(|&imported| slots[imported].get().is_some())
                && let Some(checked) = solve(&modules[position], &latest, options)
            {
                slots[position].get_or_init(|| checked);
            }
        });
        let mut passes = true;
        for (importer, slot) in modules.iter().zip(&slots) {
            if let Some(checked) = slot.get().filter(|_| importer.id() != module.id()) {
                self.spend(cost(importer, checked));
                let [before, after] = [importer.checked.as_ref(), Some(checked)]
                    .map(|checked| identities(importer.diagnostics(checked), &[]));
                passes &= is_among(after, before);
            }
        }
        passes
    }
}

/// What an error has in common with the same error in a rewritten text.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    /// It starts `offset` bytes after the end of so many `edits`.
    Between { code: Code, edits: usize, offset: u32 },
    /// It starts in the text of an `edit`, where it may have moved, and has these words.
    Inside { edit: usize, words: [&'a str; 2] },
}

/// The errors among `diagnostics`, in a text whose edited parts are at `spans`.
fn identities<'a>(
    diagnostics: impl Iterator<Item = &'a Diagnostic>,
    spans: &[Span],
) -> impl Iterator<Item = Identity<'a>> {
    diagnostics.filter(|one| one.is_error()).map(move |error| {
        let start = error.primary.span.start;
        let edits = spans.partition_point(|span| span.end <= start);
        if spans.get(edits).is_some_and(|span| span.contains(start)) {
            Identity::Inside { edit: edits, words: [&error.message, &error.primary.message] }
        } else {
            let offset = start - spans[..edits].last().map_or(0, |span| span.end);
            Identity::Between { code: error.code, edits, offset }
        }
    })
}

/// Whether each of `some` has one of `all` to itself.
fn is_among<'a>(
    mut some: impl Iterator<Item = Identity<'a>>,
    all: impl Iterator<Item = Identity<'a>>,
) -> bool {
    let mut counts = FxHashMap::<_, isize>::default();
    all.for_each(|identity| *counts.entry(identity).or_default() += 1);
    some.all(|identity| {
        let count = counts.entry(identity).or_default();
        *count -= 1;
        *count >= 0
    })
}
