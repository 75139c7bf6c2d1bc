//! The top-level expects of a compilation, as tests.

use std::fmt;

use whittle_mono::{Roots, Site, ir};
use whittle_report::{Diagnostic, ExpectProblem, word_expect};
use whittle_runtime::{Host, Report, Reporter, Wording};

use crate::crashes::Locator;
use crate::engine::Loaded;
use crate::lower::Lowered;
use crate::{Compilation, CompiledModule, Engine, Error};

/// The top-level expects of the user's own modules, and all that they reach.
#[derive(Debug)]
pub struct Tests<'a> {
    compilation: &'a Compilation,
    lowered: Lowered,
    /// The positions of the expects to run.
    chosen: Vec<usize>,
}

/// How the expects went. It prints as `N passed, M failed`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestReport {
    /// How many held.
    pub passed: usize,
    /// For each of the others, its place and the values of its variables, or its crash.
    pub failures: Vec<Diagnostic>,
}

impl Compilation {
    /// Compiles the expects of the roots, of the modules that their headers list, and of those that
    /// any of these import with no shorthand, once each.
    ///
    /// # Errors
    ///
    /// If the program has errors.
    pub fn tests(&self) -> Result<Tests<'_>, Error> {
        let own = self.user_modules().filter(|module| module.is_own);
        let modules: Vec<_> = own.map(CompiledModule::id).collect();
        let lowered = self.expanded(Roots::Expects(&modules))?;
        Ok(Tests { compilation: self, chosen: (0..lowered.roots.len()).collect(), lowered })
    }
}

impl Tests<'_> {
    /// The IR as the engines take it: [expanded](ir::Phase::Expanded), with a root for each expect.
    pub fn ir(&self) -> &ir::Program {
        &self.lowered.program
    }

    /// Only the expects that hold `text` in their place (`FILE:LINE:COLUMN`), in their source, or in
    /// the lines of comment just above them.
    #[must_use]
    pub fn filtered(mut self, text: &str) -> Self {
        self.chosen.retain(|&position| {
            let Site { module, span, .. } = self.lowered.roots[position];
            let source = self.compilation.module(module).source();
            let place = format!("{}:{}", source.name(), source.position(span.start));
            let before = source.text().get(..span.start as usize).unwrap_or_default();
            let above =
                before.rsplit('\n').skip(1).take_while(|line| line.trim_start().starts_with('#'));
            let code = source.text().get(span.range()).unwrap_or_default();
            [place.as_str(), code].into_iter().chain(above).any(|part| part.contains(text))
        });
        self
    }

    /// Runs every expect. One that crashes fails, and the rest still run.
    ///
    /// # Errors
    ///
    /// If the engine cannot take an expect to an end.
    pub fn run(&self, engine: Engine, host: &mut dyn Host) -> Result<TestReport, Error> {
        let Lowered { program, roots, .. } = &self.lowered;
        let mut loaded = Loaded::new(self.compilation, program, engine)?;
        let mut report = TestReport::default();
        for &position in &self.chosen {
            match self.run_one(&mut loaded, program.roots[position], roots[position], host)? {
                None => report.passed += 1,
                Some(failure) => report.failures.push(failure),
            }
        }
        // The expects have ended, so they can no longer hear of output that went astray.
        let _ = host.flush();
        loaded.finish()?;
        Ok(report)
    }

    /// Runs one expect, and words what went wrong with it, if anything.
    fn run_one(
        &self,
        loaded: &mut Loaded<'_>,
        root: ir::FunctionId,
        place: Site,
        host: &mut dyn Host,
    ) -> Result<Option<Diagnostic>, Error> {
        let sites = &self.lowered.sites;
        let mut problem = ExpectProblem::default();
        let ending = loaded.run(root, host, &mut |host, report, text| match report {
            Report::ExpectFailed(site) => problem.record_failure(sites[site as usize], text),
            Report::Value | Report::Debug(_) => {
                let heading = self.compilation.heading(sites, report);
                Reporter::default().show(host, report, heading.as_bytes(), text);
            }
            _ => unreachable!("every `Report` has an arm"),
        })?;
        if let Err(failure) = ending {
            let locator = Locator::new(self.compilation, &self.lowered.program.origins);
            let crash = locator.frames(&loaded.calls()).describe(&failure, Wording::Plain);
            problem.record_crash(crash.trim_end().to_owned());
        }
        Ok(word_expect(&problem, place))
    }
}

impl fmt::Display for TestReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} passed, {} failed", self.passed, self.failures.len())
    }
}
