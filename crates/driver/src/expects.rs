//! The top-level expects of a compilation, as tests.

use std::fmt;

use whittle_mono::{Roots, Site, ir};
use whittle_report::{Diagnostic, ExpectProblem, word_expect};
use whittle_runtime::{Host, Report, Reporter};

use crate::engine::Loaded;
use crate::lower::Lowered;
use crate::{Compilation, CompiledModule, Engine, Error};

/// The top-level expects of all the user's modules, and all that they reach.
#[derive(Debug)]
pub struct Tests<'a> {
    compilation: &'a Compilation,
    lowered: Lowered,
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
    /// Compiles the expects of the roots and of the user's modules that they import, once each.
    ///
    /// # Errors
    ///
    /// If the program has errors.
    pub fn tests(&self) -> Result<Tests<'_>, Error> {
        let modules: Vec<_> = self.user_modules().map(CompiledModule::id).collect();
        Ok(Tests { compilation: self, lowered: self.expanded(Roots::Expects(&modules))? })
    }
}

impl Tests<'_> {
    /// The IR as the engines take it: [expanded](ir::Phase::Expanded), with a root for each expect.
    pub fn ir(&self) -> &ir::Program {
        &self.lowered.program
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
        for (&root, &site) in program.roots.iter().zip(roots) {
            match self.run_one(&mut loaded, root, site, host)? {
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
            problem.record_crash(failure.to_string());
        }
        Ok(word_expect(&problem, place))
    }
}

impl fmt::Display for TestReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} passed, {} failed", self.passed, self.failures.len())
    }
}
