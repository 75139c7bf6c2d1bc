//! Why machine code could not be made.

use std::fmt;

/// A failure to generate, load or write machine code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// This processor or system is not one that code can be generated for.
    UnsupportedMachine(String),
    /// The function of this name needs more code or stack than one function may have.
    TooLarge(String),
    /// The system refused memory for the code.
    Load(String),
    /// The program is not valid expanded IR, or the generator has a fault.
    Invalid(String),
}

impl Error {
    pub(crate) fn invalid(reason: impl fmt::Display) -> Self {
        Self::Invalid(reason.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnsupportedMachine(reason) => {
                write!(formatter, "cannot generate code for this machine: {reason}")
            }
            Self::TooLarge(name) => write!(formatter, "`{name}` is too large to compile"),
            Self::Load(reason) => write!(formatter, "cannot load the compiled code: {reason}"),
            Self::Invalid(reason) => write!(formatter, "code generation failed: {reason}"),
        }
    }
}

impl std::error::Error for Error {}
