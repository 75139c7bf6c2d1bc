//! A program with a `main`, to run or to build.

use whittle_mono::{Roots, Site, ir};
use whittle_report::{escaped, word_no_host, word_no_main};
use whittle_runtime::{Host, Report, Reporter};

use crate::crashes::Locator;
use crate::engine::Loaded;
use crate::lower::Lowered;
use crate::module::OwnPlatform;
use crate::{Compilation, Engine, Error};

/// The most bytes of source that `dbg` quotes in front of a value.
const LONGEST_QUOTE: usize = 60;

/// The root module's `main` or `main!`, and all that it reaches.
#[derive(Debug)]
pub struct Program<'a> {
    compilation: &'a Compilation,
    lowered: Lowered,
}

impl Compilation {
    /// Compiles the root module's `main` or `main!` to the IR.
    ///
    /// # Errors
    ///
    /// If the program has errors, or has neither.
    pub fn program(&self) -> Result<Program<'_>, Error> {
        let root = self.root();
        // In a file with errors, `main` may be what is broken.
        let checked = root.canonical().filter(|_| !self.has_errors());
        if let Some(module) = checked.filter(|module| module.entry.is_none()) {
            if let Some(OwnPlatform { shorthand, span }) = &root.own_platform {
                let diagnostic = word_no_host(shorthand, &self.hosted_functions(), *span);
                return Err(Error::Rejected(vec![diagnostic.in_module(root.id())]));
            }
            let binders = module.body.binders.values();
            let diagnostic = word_no_main(binders.map(|binder| module.names.text(binder.name)));
            return Err(Error::Rejected(vec![diagnostic.in_module(root.id())]));
        }
        Ok(Program { compilation: self, lowered: self.expanded(Roots::Main(root.id()))? })
    }

    /// The qualified name of each function that a `hosted` module leaves to a host.
    fn hosted_functions(&self) -> Vec<String> {
        let modules = self.user_modules().filter_map(|it| Some((it.name(), it.canonical()?)));
        let names = modules.flat_map(|(name, module)| {
            module.hosted.iter().map(move |&it| format!("{name}.{}", module.binder_name(it)))
        });
        names.collect()
    }

    /// What goes in front of a report: its place in the source.
    pub(crate) fn heading(&self, sites: &[Site], report: Report) -> String {
        let locate = |site: u32| {
            let Site { module, span, .. } = sites[site as usize];
            let source = self.module(module).source();
            let place = format!("{}:{}", escaped(source.name()), source.position(span.start));
            (place, source.text().get(span.range()).unwrap_or_default())
        };
        match report {
            Report::Debug(site) => match locate(site) {
                (place, code)
                    if (1..=LONGEST_QUOTE).contains(&code.len()) && !code.contains('\n') =>
                {
                    format!("[{place}] {} = ", escaped(code))
                }
                (place, _) => format!("[{place}] "),
            },
            Report::ExpectFailed(site) => format!("[{}] this expect failed\n", locate(site).0),
            Report::Value => String::new(),
            _ => unreachable!("every `Report` has an arm"),
        }
    }
}

impl Program<'_> {
    /// The IR as the engines take it: [expanded](ir::Phase::Expanded), with one root.
    pub fn ir(&self) -> &ir::Program {
        &self.lowered.program
    }

    /// Runs the program as `whittle run` does, and gives its exit code.
    ///
    /// The value of `main` goes to the host's output. A crash writes its message to the host's
    /// errors and gives 1, and so do a failed `expect` and a value that cannot be written.
    ///
    /// # Errors
    ///
    /// If the engine cannot take the program to an end.
    pub fn run(&self, engine: Engine, host: &mut dyn Host) -> Result<i32, Error> {
        self.run_keeping(None, engine, host)
    }

    /// Runs the program, and gives the text of the value of `main` in place of writing it. There is
    /// none after a crash, or for `main!`.
    ///
    /// # Errors
    ///
    /// If the engine cannot take the program to an end.
    pub fn value(&self, engine: Engine, host: &mut dyn Host) -> Result<Option<String>, Error> {
        let mut value = None;
        self.run_keeping(Some(&mut value), engine, host)?;
        Ok(value)
    }

    /// Runs the program. The value of `main` goes to `kept`, if that is given.
    fn run_keeping(
        &self,
        mut kept: Option<&mut Option<String>>,
        engine: Engine,
        host: &mut dyn Host,
    ) -> Result<i32, Error> {
        let Lowered { program, sites, .. } = &self.lowered;
        let mut loaded = Loaded::new(self.compilation, program, engine)?;
        let mut reporter = Reporter::default();
        let ending = loaded.run(program.roots[0], host, &mut |host, report, text| {
            if let (Report::Value, Some(kept)) = (report, &mut kept) {
                **kept = Some(String::from_utf8_lossy(text).into_owned());
                return;
            }
            reporter.show(host, report, self.compilation.heading(sites, report).as_bytes(), text);
        })?;
        let ending = ending.map_err(|failure| {
            let locator = Locator::new(self.compilation, &program.origins);
            locator.frames(&loaded.calls()).describe(&failure, locator.wording)
        });
        let exit_code = reporter.finish(host, ending);
        loaded.finish()?;
        Ok(exit_code)
    }

    /// Writes a stand-alone executable that does what [`Self::run`] does.
    ///
    /// # Errors
    ///
    /// If the system's linker is missing or fails. A file that is at `output` then stays as it is.
    #[cfg(feature = "native")]
    pub fn build(&self, output: &std::path::Path) -> Result<(), Error> {
        let Self { compilation, lowered: Lowered { program, sites, .. } } = self;
        let (generator, code) = compilation.generate(program, whittle_gen::Purpose::Object)?;
        let heading = |report| compilation.heading(sites, report);
        let locator = Locator::new(compilation, &program.origins);
        let (frame, folder) = (|origin| locator.frame(origin), std::env::current_dir());
        let mut annotations = whittle_gen::Annotations::new(&heading);
        (annotations.frame, annotations.wording) = (&frame, locator.wording);
        annotations.folder = folder.as_deref().unwrap_or(annotations.folder);
        let object = generator.annotated_object(&code, program.roots[0], annotations)?;
        let link = || crate::link::link(&object, crate::link::main_for(program), output);
        compilation.timings.time("link", link).map_err(Error::Link)
    }
}
