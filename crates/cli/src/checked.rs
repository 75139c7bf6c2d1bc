//! The commands that compile files.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use whittle_driver::{
    Caches, Compilation, Disk, Downloader, Engine, Error, Memory, Progress, ReadError, Setup,
    Sources, Stage, SystemHost,
};
use whittle_report::escaped;

use crate::arguments::{MessageFormat, Settings};
use crate::console::{Stop, print, print_diagnostics, print_error, style};
use crate::dump::DumpFlags;
use crate::progress::ProgressBar;
use crate::timings::print_timings;

/// What messages call the file that `-` stands for.
const STANDARD_INPUT: &str = "<stdin>";

/// The files that a command names, taken through the front end.
pub(crate) struct CheckedFiles {
    /// Never freed: the system takes the memory back at once when the process ends.
    compilation: &'static Compilation,
    deny_warnings: bool,
    shows_timings: bool,
}

/// Has `compile` use the setup that `settings` ask for, with the files of `memory` over the disk.
pub(crate) fn with_setup<Compiled>(
    memory: &Memory,
    stop_after: Stage,
    settings: &Settings,
    compile: impl FnOnce(Setup<'_>) -> Result<Compiled, ReadError>,
) -> Result<&'static Compiled, Stop> {
    let mut options = settings.options();
    options.stop_after = stop_after;
    let bar = ProgressBar::default();
    let show = |progress: Progress<'_>| bar.show(progress);
    let downloader = Downloader::new(Caches::of_user()).observed_by(&show);
    let sources = memory.over(if settings.offline { &Disk } else { &downloader });
    let setup = Setup::new(&sources, options).with_main(settings.main.as_deref());
    Ok(Box::leak(Box::new(compile(setup).map_err(Stop::wrong_call)?)))
}

impl CheckedFiles {
    pub(crate) fn new(
        files: &[PathBuf],
        stop_after: Stage,
        settings: &Settings,
    ) -> Result<Self, Stop> {
        let is_dash = |file: &PathBuf| file.as_os_str() == "-";
        let mut piped = Memory::default();
        if files.iter().any(is_dash) {
            let bytes = whittle_driver::read_source(io::stdin().lock()).map_err(|cause| {
                Stop::wrong_call(format!("cannot read standard input: {cause}"))
            })?;
            piped.insert(STANDARD_INPUT, bytes);
        }
        let roots: Vec<&Path> = files
            .iter()
            .map(|file| if is_dash(file) { Path::new(STANDARD_INPUT) } else { file })
            .collect();
        let compilation = with_setup(&piped, stop_after, settings, |setup| setup.compile(&roots))?;
        Ok(Self::of(compilation, settings))
    }

    pub(crate) fn of(compilation: &'static Compilation, settings: &Settings) -> Self {
        Self { compilation, deny_warnings: settings.deny_warnings, shows_timings: settings.timings }
    }

    /// Those of the files that reach no error, checked by themselves, if there are any.
    pub(crate) fn without_errors(&self, settings: &Settings) -> Result<Option<Self>, Stop> {
        let roots = self.compilation.sound_roots().into_iter().map(|root| root.path().to_owned());
        let roots: Vec<_> = roots.filter(|root| root != Path::new(STANDARD_INPUT)).collect();
        if roots.is_empty() {
            return Ok(None);
        }
        // A module may have owed its shorthands to a root that is now left out.
        let rest = Self::new(&roots, Stage::Solve, settings)?;
        if rest.compilation.has_errors() && rest.compilation.sound_roots().len() < roots.len() {
            return rest.without_errors(settings);
        }
        Ok(Some(rest))
    }

    /// Prints the front end's diagnostics, and stops if they rule out going on.
    pub(crate) fn report(&self, format: MessageFormat) -> Result<(), Stop> {
        let diagnostics = self.compilation.diagnostics();
        print_diagnostics(self.compilation, diagnostics, format)?;
        if self.compilation.has_errors() {
            Err(Stop::Reported)
        } else if self.deny_warnings && !diagnostics.is_empty() {
            Err(Stop::Failed("there are warnings, and `--deny-warnings` was given".to_owned()))
        } else {
            Ok(())
        }
    }

    pub(crate) fn run(&self, engine: Engine, arguments: Vec<OsString>) -> Result<(), Stop> {
        self.report(MessageFormat::Text)?;
        let name = self.compilation.root().path().into();
        let mut host = SystemHost::new(std::iter::once(name).chain(arguments));
        let outcome = self.compilation.program().and_then(|program| program.run(engine, &mut host));
        match self.unless_failed(outcome)? {
            0 => Ok(()),
            // The system keeps only the low byte, as it does for a built executable.
            code => Err(Stop::Exited(code as u8)),
        }
    }

    /// Runs the expects, or those that hold `filter`. The diagnostics have been reported.
    pub(crate) fn test(&self, engine: Engine, filter: Option<&str>) -> Result<(), Stop> {
        let mut host = SystemHost::new([self.compilation.root().path()]);
        let mut tests = self.unless_failed(self.compilation.tests())?;
        if let Some(text) = filter {
            tests = tests.filtered(text);
        }
        let report = self.unless_failed(tests.run(engine, &mut host))?;
        if let Some(text) = filter.filter(|_| report.passed + report.failures.len() == 0) {
            print_error(&format!("warning: no expect holds `{}`\n", escaped(text)));
        }
        let (renderer, style) = (self.compilation.renderer(), style(&io::stdout()));
        let failures = report.failures.iter().map(|failure| renderer.text(failure, style));
        print(&format!("{}{report}\n", failures.collect::<String>()))?;
        if report.failures.is_empty() { Ok(()) } else { Err(Stop::Reported) }
    }

    pub(crate) fn build(&self, output: &Path) -> Result<(), Stop> {
        let target = Disk.identity(output);
        if self.compilation.files().any(|file| Disk.identity(file) == target) {
            let message = format!("`{}` is one of the program's source files", output.display());
            return Err(Stop::wrong_call(message));
        }
        self.report(MessageFormat::Text)?;
        self.unless_failed(self.compilation.program().and_then(|program| program.build(output)))
    }

    pub(crate) fn types(&self) -> Result<(), Stop> {
        print(&self.compilation.types())?;
        self.report(MessageFormat::Text)
    }

    pub(crate) fn dump(&self, flags: &DumpFlags) -> Result<(), Stop> {
        let outcome = self.compilation.dump_with(flags.stage, &flags.options());
        print(outcome.as_deref().unwrap_or_default())?;
        self.report(MessageFormat::Text)?;
        self.unless_failed(outcome).map(drop)
    }

    /// The result of the back end. If that rejected the program, this prints its diagnostics.
    pub(crate) fn unless_failed<Output>(
        &self,
        outcome: Result<Output, Error>,
    ) -> Result<Output, Stop> {
        match outcome {
            Ok(output) => Ok(output),
            Err(Error::Rejected(diagnostics)) => {
                print_diagnostics(self.compilation, &diagnostics, MessageFormat::Text)?;
                Err(Stop::Reported)
            }
            Err(error @ (Error::Link(_) | Error::Unavailable(_))) => Err(Stop::wrong_call(error)),
            Err(error) => Err(Stop::Failed(error.to_string())),
        }
    }
}

/// The timings come last, however the command ends.
impl Drop for CheckedFiles {
    fn drop(&mut self) {
        if self.shows_timings {
            print_timings(&self.compilation.timings());
        }
    }
}
