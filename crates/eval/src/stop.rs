//! The reasons for which a run ends without a result.

use std::fmt;

use whittle_runtime::Failure;

/// Why a run ended without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program crashed, as it would have in native code.
    Failure(Failure),
    /// The program was compiled wrongly.
    Trap(Trap),
    /// The program reached one of its [`Limits`](crate::Limits).
    Exhausted(Resource),
}

/// Something that correctly compiled code never does, and where it was done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trap {
    /// What was done.
    pub fault: Fault,
    /// The function that did it. For a leak, it is one that allocated some of the memory.
    pub function: String,
    /// What the verifier objected to, if the program was refused before it ran.
    pub cause: Option<Box<whittle_ir::Fault>>,
}

/// Something that correctly compiled code never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A discriminant names no variant, or not the one whose payload is read.
    BadTag,
    /// Memory outside every allocation is read or written.
    WildAccess,
    /// Memory that was never written is read.
    UninitialisedRead,
    /// Memory that has been freed is read or written.
    UseAfterFree,
    /// Memory is freed a second time.
    DoubleFree,
    /// What is freed is not the start of an allocation of that size.
    BadFree,
    /// What is called is not a function of those parameters.
    BadCall,
    /// Control gets to a place that is marked as unreachable.
    Unreachable,
    /// The program does not pass the verifier, or calls a runtime function that does not exist.
    IllFormed,
    /// Memory is still allocated at the end.
    #[non_exhaustive]
    Leak {
        /// The number of allocations.
        allocations: u64,
        /// Their total size.
        bytes: u64,
    },
}

/// Something that [`Limits`](crate::Limits) can limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// The number of steps.
    Steps,
    /// The size of the heap.
    Memory,
    /// The amount of output.
    Output,
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

/// The machine fills the function in as the trap leaves it.
impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Trap(Trap { fault, function: String::new(), cause: None })
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failure(failure) => failure.fmt(formatter),
            Self::Trap(trap) => trap.fmt(formatter),
            Self::Exhausted(resource) => resource.fmt(formatter),
        }
    }
}

impl fmt::Display for Trap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Some(cause) => cause.fmt(formatter),
            None => write!(formatter, "{} in `{}`", self.fault, self.function),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::BadTag => "a bad tag",
            Self::WildAccess => "an access outside any allocation",
            Self::UninitialisedRead => "a read of uninitialised memory",
            Self::UseAfterFree => "a use after free",
            Self::DoubleFree => "a double free",
            Self::BadFree => "a free with the wrong address or size",
            Self::BadCall => "a call of something that is not such a function",
            Self::Unreachable => "a run of unreachable code",
            Self::IllFormed => "an ill-formed instruction",
            Self::Leak { allocations, bytes } => {
                return write!(formatter, "a leak of {bytes} bytes from {allocations} allocations");
            }
        })
    }
}

impl fmt::Display for Resource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Steps => "the program ran for more steps than it is allowed",
            Self::Memory => "the program used more memory than it is allowed",
            Self::Output => "the program wrote more output than it is allowed",
        })
    }
}

impl std::error::Error for Stop {}

impl std::error::Error for Trap {}
