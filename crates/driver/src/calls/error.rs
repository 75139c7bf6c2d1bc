//! Why a call across the boundary could not be set up, or gave no result.

use std::{error, fmt};

use whittle_mono::boundary::Barrier;
use whittle_runtime::Failure;

use crate::Error;

/// Why a function could not be looked up, supplied or called.
#[derive(Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum CallError {
    /// The root module does not expose this name.
    NotExposed(String),
    /// This name is not among those that were compiled.
    NotExported(String),
    /// No `hosted` module has a function of this name.
    NotHosted(String),
    /// The program may call this hosted function, and no closure is given for it.
    NotSupplied(String),
    /// A `barrier` keeps `name`, which has the type `roc`, from being called across the boundary.
    CannotCross { name: String, roc: String, barrier: Barrier },
    /// `name` has the type `roc`, for which the types in `rust` cannot stand.
    Type { name: String, roc: String, rust: String },
    /// A value that goes to or comes from `name` does not suit, for this `reason`.
    Value { name: String, reason: String },
    /// The program has crashed.
    Crash(Failure),
    /// It cannot be compiled, or its engine has stopped it.
    Driver(Error),
}

impl fmt::Display for CallError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotExposed(name) => write!(formatter, "the module does not expose `{name}`"),
            Self::NotExported(name) => write!(formatter, "`{name}` is not among the exports"),
            Self::NotHosted(name) => write!(formatter, "no hosted module has `{name}`"),
            Self::NotSupplied(name) => write!(formatter, "no closure is given for `{name}`"),
            Self::CannotCross { name, roc, barrier } => {
                let reason = match barrier {
                    Barrier::NotConcrete => "is not concrete",
                    Barrier::Function => "takes or gives a function",
                    Barrier::Opaque => "holds an opaque type",
                    _ => unreachable!("every `Barrier` has an arm"),
                };
                write!(formatter, "`{name}` has the type `{roc}`, which {reason}")
            }
            Self::Type { name, roc, rust } => {
                write!(formatter, "`{name}` has the type `{roc}`, which does not suit `{rust}`")
            }
            Self::Value { name, reason } => write!(formatter, "in a call of `{name}`, {reason}"),
            Self::Crash(failure) => failure.fmt(formatter),
            Self::Driver(error) => error.fmt(formatter),
        }
    }
}

impl error::Error for CallError {}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self::Driver(error)
    }
}
