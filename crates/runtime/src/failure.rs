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

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crash(message) => write!(formatter, "crash: {message}"),
            Self::Overflow => formatter.write_str("crash: integer overflow"),
            Self::DivisionByZero => formatter.write_str("crash: division by zero"),
            Self::OutOfMemory => formatter.write_str("crash: out of memory"),
            Self::StackOverflow => formatter.write_str("crash: stack overflow"),
        }
    }
}

impl std::error::Error for Failure {}
