//! `whittle repl`: reads entries, and has a new process answer each.
//!
//! This process holds only text, and never compiles or runs it. So whatever becomes of an entry,
//! be it a crash or a loop that Ctrl-C ends, the definitions before it are still there.

mod answer;
mod input;
mod transcript;

use std::io::{self, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};

use clap::Args;
use signal_hook::consts::{SIGCHLD, SIGINT};
use signal_hook::iterator::Signals;
use tempfile::NamedTempFile;
use whittle_parse::{Syntax, lexemes};

use self::input::{Input, Typed};
use self::transcript::Transcript;
use crate::arguments::{EngineName, Settings};
use crate::console::{Stop, print, print_error};

const GREETING: &str = "Whittle. Enter a definition or an expression, or `:help`.\n";

const HELP: &str = "\
Enter a definition, a type, an import, an expect or an expression.
An empty line ends an entry of several lines.

  :type EXPRESSION   show its type, and do not run it
  :{  ...  :}        make one entry of the lines between, as mutual recursion needs
  :help              show this
  :quit, Ctrl-D      leave
  Ctrl-C             drop the entry, or stop it while it runs
";

#[derive(Debug, Args)]
pub(crate) struct Repl {
    /// What runs the entries
    #[arg(long, default_value = "native")]
    engine: EngineName,
    /// Answer the last entry of this transcript, for the process that reads the entries
    #[arg(long, hide = true, value_name = "FILE")]
    answer: Option<PathBuf>,
}

impl Repl {
    pub(crate) fn execute(self, settings: &Settings) -> Result<(), Stop> {
        match self.answer {
            Some(path) => answer::answer(&path, self.engine.into(), settings),
            None => Session::start().map_err(broken)?.run(),
        }
    }
}

fn broken(cause: io::Error) -> Stop {
    Stop::wrong_call(format!("the session cannot go on: {cause}"))
}

struct Session {
    input: Input,
    transcript: Transcript,
    signals: Signals,
}

impl Session {
    fn start() -> io::Result<Self> {
        let signals = Signals::new([SIGINT, SIGCHLD])?;
        Ok(Self { input: Input::open()?, transcript: Transcript::default(), signals })
    }

    fn run(mut self) -> Result<(), Stop> {
        if self.input.is_terminal() {
            print(GREETING)?;
        }
        while let Some(Typed { text, code }) = self.input.entry().map_err(broken)? {
            let offset = self.transcript.text.len();
            self.transcript.text += &text;
            let (word, rest) = command(&text[code.clone()]);
            match word {
                ":q" | ":quit" | ":exit" => break,
                ":h" | ":help" | ":?" => print(HELP)?,
                "" if lexemes(rest, Syntax::Roc).is_empty() => {}
                "" | ":t" | ":type" => {
                    let end = offset + code.end;
                    self.transcript.entries.push(end - rest.len()..end);
                    self.transcript.wants_type_only = !word.is_empty();
                    if !self.ask() {
                        self.transcript.entries.pop();
                    }
                }
                _ => {
                    let word = whittle_report::escaped(word);
                    print_error(&format!("error: there is no command `{word}`; see `:help`\n"));
                }
            }
        }
        Ok(())
    }

    /// Has the last entry answered, and says whether it is to be kept.
    fn ask(&mut self) -> bool {
        let remark = match self.wait_for_answer() {
            Err(cause) => format!("error: cannot start the process that answers: {cause}"),
            Ok(status) => match status.signal() {
                None => return status.success(),
                Some(SIGINT) => "interrupted".to_owned(),
                Some(_) => format!("error: the entry was ended by {status}"),
            },
        };
        // A terminal has echoed `^C`, or the entry has stopped in the middle of a line.
        print_error(&format!("{}{remark}\n", if self.input.is_terminal() { "\n" } else { "" }));
        false
    }

    fn wait_for_answer(&mut self) -> io::Result<ExitStatus> {
        let mut file = NamedTempFile::new()?;
        file.write_all(self.transcript.save().as_bytes())?;
        let mut command = Command::new(std::env::current_exe()?);
        command.args(std::env::args_os().skip(1)).arg("--answer").arg(file.path());
        // What is left in a pipe is more entries, which an effect must not eat.
        command.stdin(if self.input.is_terminal() { Stdio::inherit() } else { Stdio::null() });
        // A Ctrl-C from before is not meant for this entry.
        self.signals.pending().for_each(drop);
        let mut child = command.spawn()?;
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            if self.signals.wait().any(|signal| signal == SIGINT) {
                child.kill()?;
                child.wait()?;
                return Ok(ExitStatus::from_raw(SIGINT));
            }
        }
    }
}

/// The command that an entry starts with, which may be empty, and the rest of it.
fn command(code: &str) -> (&str, &str) {
    match code.trim_start() {
        trimmed if trimmed.starts_with(':') => {
            let (word, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
            (word, rest.trim_start_matches([' ', '\t']))
        }
        _ => ("", code),
    }
}
