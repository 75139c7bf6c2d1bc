//! Writing to the standard streams, and the ways in which a command ends early.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use whittle_driver::Compilation;
use whittle_report::{Diagnostic, Style, counted, escaped};

use crate::arguments::MessageFormat;

/// The most errors, and the most warnings, that are shown as text. JSON has them all.
const MOST_SHOWN: usize = 100;

/// Why a command does not end with success.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The program has problems or failed, and the user has been told.
    Reported,
    /// The program that was run ended with this code.
    Exited(u8),
    /// The command failed for this reason.
    Failed(String),
    /// The call is wrong, or a file or stream that it names cannot be used.
    WrongCall(String),
}

impl Stop {
    pub(crate) fn wrong_call(message: impl Display) -> Self {
        Self::WrongCall(message.to_string())
    }

    /// Says what has not been said yet, and gives the exit code.
    pub(crate) fn announce(self) -> ExitCode {
        if let Self::Failed(message) | Self::WrongCall(message) = &self {
            print_error(&format!("error: {}\n", escaped(message)));
        }
        ExitCode::from(match self {
            Self::Reported | Self::Failed(_) => 1,
            Self::WrongCall(_) => 2,
            Self::Exited(code) => code,
        })
    }
}

/// Writes to standard output. A reader that has gone, as `head` does, has all that it wanted, so
/// the command goes on to its usual exit code.
pub(crate) fn print(text: &str) -> Result<(), Stop> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Stop::wrong_call(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn print_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Whether to use colour on a stream.
pub(crate) fn style(stream: &impl IsTerminal) -> Style {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if stream.is_terminal() && !refused { Style::Coloured } else { Style::Plain }
}

/// Prints diagnostics to the stream that their format goes to.
pub(crate) fn print_diagnostics(
    compilation: &Compilation,
    diagnostics: &[Diagnostic],
    format: MessageFormat,
) -> Result<(), Stop> {
    let renderer = compilation.renderer();
    if format == MessageFormat::Json {
        let lines = diagnostics.iter().map(|diagnostic| renderer.json(diagnostic) + "\n");
        return print(&lines.collect::<String>());
    }

    let style = style(&io::stderr());
    let (errors, warnings): (Vec<_>, Vec<_>) =
        diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    // Errors come last, where the eye is when the command ends.
    let shown = warnings.iter().take(MOST_SHOWN).chain(errors.iter().take(MOST_SHOWN));
    let mut text: String = shown.map(|diagnostic| renderer.text(diagnostic, style)).collect();
    if diagnostics.len() > 1 {
        let totals = [total(errors.len(), "error"), total(warnings.len(), "warning")];
        let totals: Vec<_> = totals.into_iter().flatten().collect();
        text += &format!("Found {}.\n", totals.join(" and "));
    }
    print_error(&text);
    Ok(())
}

/// How many diagnostics of one severity there are, if any, as in `120 errors (20 not shown)`.
fn total(count: usize, noun: &str) -> Option<String> {
    match count {
        0 => None,
        1..=MOST_SHOWN => Some(counted(count, noun)),
        _ => Some(format!("{} ({} not shown)", counted(count, noun), count - MOST_SHOWN)),
    }
}
