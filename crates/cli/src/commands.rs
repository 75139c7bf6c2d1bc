//! Which code runs each command, and the commands that compile nothing.

use std::path::PathBuf;

use whittle_driver::{Engine, Stage};
use whittle_report::{Code, closest, explain};

use crate::arguments::{Arguments, Command, MessageFormat, Settings};
use crate::checked::CheckedFiles;
use crate::console::{Stop, print};
use crate::folders::expand;
use crate::watch::watch;

pub(crate) fn execute(Arguments { command, settings }: Arguments) -> Result<(), Stop> {
    let check = |files: &[PathBuf]| CheckedFiles::new(files, Stage::Solve, &settings);
    match command {
        Command::Check { files, watch: true, .. } | Command::Test { files, watch: true, .. } => {
            watch(&files, &settings)
        }
        Command::Run { file, watch: true, .. } => watch(&[file], &settings),
        Command::Check { files, message_format, .. } => {
            check(&expand(&files)?)?.report(message_format)
        }
        Command::Run { file, engine, arguments, .. } => {
            check(&[file])?.run(engine.into(), arguments)
        }
        Command::Test { files, engine, filter, .. } => {
            test(&files, &settings, engine.into(), filter.as_deref())
        }
        Command::Build { file, output } => check(&[file])?.build(&output),
        Command::Types { file } => check(&[file])?.types(),
        Command::Dump { flags, file } => {
            CheckedFiles::new(&[file], flags.stage.stage(), &settings)?.dump(&flags)
        }
        Command::Format(format) => format.execute(),
        Command::Repl(repl) => repl.execute(&settings),
        Command::Ir(command) => command.execute(settings.options(), settings.timings),
        Command::Explain { code: Some(word) } => explain_code(&word),
        Command::Explain { code: None } => list_codes(),
        Command::Lsp { .. } => serve_editor(),
        Command::Playground { port } => serve_playground(port),
    }
}

/// Runs the expects of some files. In a folder, an error stops only those of the files that reach it.
fn test(
    places: &[PathBuf],
    settings: &Settings,
    engine: Engine,
    filter: Option<&str>,
) -> Result<(), Stop> {
    let checked = CheckedFiles::new(&expand(places)?, Stage::Solve, settings)?;
    match checked.report(MessageFormat::Text) {
        Ok(()) => checked.test(engine, filter),
        Err(Stop::Reported) if places.iter().any(|place| place.is_dir()) => {
            if let Some(sound) = checked.without_errors(settings)? {
                sound.test(engine, filter)?;
            }
            Err(Stop::Reported)
        }
        Err(stop) => Err(stop),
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
    whittle_ide::language_server()
        .map_err(|cause| Stop::Failed(format!("the language server stopped: {cause}")))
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
