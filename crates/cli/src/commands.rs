//! Which code runs each command, and the commands that compile nothing.

use std::path::PathBuf;

use whittle_driver::Stage;
use whittle_report::{Code, closest, explain};

use crate::arguments::{Arguments, Command};
use crate::checked::CheckedFiles;
use crate::console::{Stop, print};

pub(crate) fn execute(Arguments { command, settings }: Arguments) -> Result<(), Stop> {
    let check = |files: &[PathBuf]| CheckedFiles::new(files, Stage::Solve, settings);
    match command {
        Command::Check { files, message_format } => check(&files)?.report(message_format),
        Command::Run { file, engine, arguments } => check(&[file])?.run(engine.into(), arguments),
        Command::Test { files, engine } => check(&files)?.test(engine.into()),
        Command::Build { file, output } => check(&[file])?.build(&output),
        Command::Types { file } => check(&[file])?.types(),
        Command::Dump { stage, file } => {
            CheckedFiles::new(&[file], stage.stage(), settings)?.dump(stage)
        }
        Command::Format(format) => format.execute(),
        Command::Explain { code: Some(word) } => explain_code(&word),
        Command::Explain { code: None } => list_codes(),
        Command::Lsp { stdio: _ } => serve_editor(),
        Command::Playground { port } => serve_playground(port),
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
