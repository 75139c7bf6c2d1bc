//! Why the driver could not do what it was asked.

use std::path::PathBuf;
use std::{error, fmt, io};

use whittle_eval::{Resource, Stop};
use whittle_report::{Diagnostic, word_read_error};

#[cfg(feature = "native")]
use crate::LinkError;

/// A root file that cannot be read.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The file.
    pub path: PathBuf,
    /// What the [`Sources`](crate::Sources) said.
    pub cause: io::Error,
}

/// Why a checked program could not be compiled, run to its end, or built.
///
/// A crash is none of these: it is one of the ways in which a program ends.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The program cannot be compiled. The list holds the errors that show only after solving. It
    /// is empty if [the compilation has errors](crate::Compilation::has_errors) of its own, or was
    /// stopped before solving.
    Rejected(Vec<Diagnostic>),
    /// A run on [`Engine::Bounded`](crate::Engine::Bounded) reached a limit.
    Exhausted(Resource),
    /// Machine code cannot be generated or loaded.
    #[cfg(feature = "native")]
    Generate(whittle_gen::Error),
    /// The executable cannot be linked or written.
    #[cfg(feature = "native")]
    Link(LinkError),
    /// The verifier refused the IR, which is a bug in the compiler.
    Fault(whittle_mono::Fault),
    /// The evaluator caught the program misusing memory, which is a bug in the compiler.
    Trap(Stop),
    /// The verifier refused IR that was given to a [`Pipeline`](crate::Pipeline), or that a pass
    /// there has left.
    Malformed(whittle_ir::Fault),
    /// What was asked for is not there: a pass, a function, or an option of a dump.
    Unavailable(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "cannot read `{}`: {}", self.path.display(), word_read_error(&self.cause))
    }
}

impl error::Error for ReadError {}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(diagnostics) => match diagnostics.first() {
                Some(first) => formatter.write_str(&first.message),
                None => formatter.write_str("the program has errors"),
            },
            Self::Exhausted(resource) => resource.fmt(formatter),
            #[cfg(feature = "native")]
            Self::Generate(cause) => cause.fmt(formatter),
            #[cfg(feature = "native")]
            Self::Link(cause) => cause.fmt(formatter),
            Self::Fault(fault) => write!(formatter, "a bug in the compiler: {fault}"),
            Self::Trap(trap) => write!(formatter, "a bug in the compiler: {trap}"),
            Self::Malformed(fault) => fault.fmt(formatter),
            Self::Unavailable(message) => formatter.write_str(message),
        }
    }
}

impl error::Error for Error {}

#[cfg(feature = "native")]
impl From<whittle_gen::Error> for Error {
    fn from(cause: whittle_gen::Error) -> Self {
        Self::Generate(cause)
    }
}
