//! The ways in which a running program can be stopped.

use std::fmt;

/// Why a program stopped before giving its result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The program reached `crash`, with this message.
    Crash(String),
    /// The result of an arithmetic operation did not fit its type.
    Overflow,
    /// An integer or a decimal was divided by zero.
    DivisionByZero,
    /// The program asked for more memory than there is.
    OutOfMemory,
    /// Calls were nested deeper than the stack allows.
    StackOverflow,
}

impl Failure {
    pub(crate) fn message(&self) -> &str {
        match self {
            Self::Crash(message) => message,
            Self::Overflow => "integer overflow",
            Self::DivisionByZero => "division by zero",
            Self::OutOfMemory => "out of memory",
            Self::StackOverflow => "stack overflow",
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "crash: {}", self.message())
    }
}

impl std::error::Error for Failure {}
