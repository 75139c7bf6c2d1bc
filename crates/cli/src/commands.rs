//! What each command does.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use whittle_driver::{Compilation, Disk, Dump, Engine, Error, Memory, Sources, Stage, SystemHost};
use whittle_report::{Code, closest, explain};

use crate::arguments::{Arguments, Command, MessageFormat, Settings};
use crate::console::{Stop, print, print_diagnostics, style};

/// What messages call the file that `-` stands for.
const STANDARD_INPUT: &str = "<stdin>";

pub(crate) fn execute(Arguments { command, settings }: Arguments) -> Result<(), Stop> {
    let session = |files: &[PathBuf], stage| Session::new(files, stage, settings);
    match command {
        Command::Check { files, message_format } => {
            session(&files, Stage::Solve)?.report(message_format)
        }
        Command::Run { file, engine, arguments } => {
            session(&[file], Stage::Solve)?.run(engine.into(), arguments)
        }
        Command::Test { files, engine } => session(&files, Stage::Solve)?.test(engine.into()),
        Command::Build { file, output } => session(&[file], Stage::Solve)?.build(&output),
        Command::Types { file } => session(&[file], Stage::Solve)?.types(),
        Command::Dump { stage, file } => session(&[file], stage.stage())?.dump(stage),
        Command::Explain { code: Some(word) } => explain_code(&word),
        Command::Explain { code: None } => list_codes(),
        Command::Lsp { stdio: _ } => serve_editor(),
        Command::Playground { port } => serve_playground(port),
    }
}

/// The files of a command, checked.
struct Session {
    /// Never freed: the system takes the memory back at once when the process ends.
    compilation: &'static Compilation,
    deny_warnings: bool,
}

impl Session {
    fn new(files: &[PathBuf], stop_after: Stage, settings: Settings) -> Result<Self, Stop> {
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
        let mut options = settings.options();
        options.stop_after = stop_after;
        let compilation =
            Compilation::new(&piped.over(&Disk), &roots, options).map_err(Stop::wrong_call)?;
        let compilation = Box::leak(Box::new(compilation));
        Ok(Self { compilation, deny_warnings: settings.deny_warnings })
    }

    /// Prints the front end's diagnostics, and stops if they rule out going on.
    fn report(&self, format: MessageFormat) -> Result<(), Stop> {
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

    fn run(&self, engine: Engine, arguments: Vec<OsString>) -> Result<(), Stop> {
        self.report(MessageFormat::Text)?;
        let name = self.compilation.root().path().into();
        let mut host = SystemHost::new(std::iter::once(name).chain(arguments));
        let outcome = self.compilation.program().and_then(|program| program.run(engine, &mut host));
        match host.finish(self.unless_failed(outcome)?) {
            0 => Ok(()),
            // The system keeps only the low byte, as it does for a built executable.
            code => Err(Stop::Exited(code as u8)),
        }
    }

    fn test(&self, engine: Engine) -> Result<(), Stop> {
        self.report(MessageFormat::Text)?;
        let mut host = SystemHost::new([self.compilation.root().path()]);
        let outcome = self.compilation.tests().and_then(|tests| tests.run(engine, &mut host));
        let report = self.unless_failed(outcome)?;
        let (renderer, style) = (self.compilation.renderer(), style(&io::stdout()));
        let failures = report.failures.iter().map(|failure| renderer.text(failure, style));
        print(&format!("{}{report}\n", failures.collect::<String>()))?;
        if report.failures.is_empty() { Ok(()) } else { Err(Stop::Reported) }
    }

    fn build(&self, output: &Path) -> Result<(), Stop> {
        let target = Disk.identity(output);
        if self.compilation.modules().iter().any(|module| Disk.identity(module.path()) == target) {
            let message = format!("`{}` is one of the program's source files", output.display());
            return Err(Stop::wrong_call(message));
        }
        self.report(MessageFormat::Text)?;
        self.unless_failed(self.compilation.program().and_then(|program| program.build(output)))
    }

    fn types(&self) -> Result<(), Stop> {
        print(&self.compilation.types())?;
        self.report(MessageFormat::Text)
    }

    fn dump(&self, dump: Dump) -> Result<(), Stop> {
        let outcome = self.compilation.dump(dump);
        print(outcome.as_deref().unwrap_or_default())?;
        self.report(MessageFormat::Text)?;
        self.unless_failed(outcome).map(drop)
    }

    /// The result of the back end, or else its complaint, printed.
    fn unless_failed<Output>(&self, outcome: Result<Output, Error>) -> Result<Output, Stop> {
        match outcome {
            Ok(output) => Ok(output),
            Err(Error::Rejected(diagnostics)) => {
                print_diagnostics(self.compilation, &diagnostics, MessageFormat::Text)?;
                Err(Stop::Reported)
            }
            Err(error @ Error::Link(_)) => Err(Stop::wrong_call(error)),
            Err(error) => Err(Stop::Failed(error.to_string())),
        }
    }
}

fn explain_code(word: &str) -> Result<(), Stop> {
    let Some(code) = Code::from_word(word) else {
        let advice = match closest(word, Code::ALL.iter().map(|code| code.word())) {
            Some(other) => format!("did you mean `{other}`?"),
            None => "`whittle explain` lists them".to_owned(),
        };
        return Err(Stop::wrong_call(format!("there is no code `{word}`; {advice}")));
    };
    print(&explain(code))
}

fn list_codes() -> Result<(), Stop> {
    let lines = Code::ALL.iter().map(|code| format!("{code:<24}{}\n", code.summary()));
    print(&lines.collect::<String>())
}

fn serve_editor() -> Result<(), Stop> {
    match whittle_ide::language_server() {
        Ok(true) => Ok(()),
        // The protocol asks for this code when an editor leaves without shutting the server down.
        Ok(false) => Err(Stop::Exited(1)),
        Err(cause) => Err(Stop::Failed(format!("the language server stopped: {cause}"))),
    }
}

fn serve_playground(port: u16) -> Result<(), Stop> {
    let playground = whittle_ide::Playground::bind(port).map_err(|cause| {
        Stop::wrong_call(format!(
            "cannot listen on port {port}: {cause}; `--port 0` finds a free one"
        ))
    })?;
    print(&format!("{}\n", playground.url()))?;
    playground.serve()
}
