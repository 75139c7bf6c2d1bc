//! What the verifier objects to, and where.

use std::fmt;

use crate::ids::{BlockId, FunctionId};

/// What is wrong with a malformed program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pass: Option<&'static str>,
    complaint: String,
    /// Where it is, if it is in a function.
    place: Option<(FunctionId, Place)>,
    /// The text of that function, if the program is sound enough to print.
    listing: Option<String>,
}

impl Fault {
    /// A fault that is in no one function.
    pub fn new(complaint: impl Into<String>) -> Self {
        Self { pass: None, complaint: complaint.into(), place: None, listing: None }
    }

    /// The same fault, blamed on the pass that ran last.
    #[must_use]
    pub fn after(self, pass: &'static str) -> Self {
        Self { pass: Some(pass), ..self }
    }

    /// The pass that is blamed, unless the program was malformed before any ran.
    pub fn pass(&self) -> Option<&'static str> {
        self.pass
    }

    /// The function that the fault is in, if it is in one.
    pub fn function(&self) -> Option<FunctionId> {
        self.place.map(|(function, _)| function)
    }

    /// The function, the block, and the position of the instruction or terminator in it.
    pub(crate) fn place(&self) -> Option<(FunctionId, BlockId, usize)> {
        self.place.map(|(function, Place { block, step })| (function, block, step))
    }

    pub(crate) fn complaint(&self) -> &str {
        &self.complaint
    }

    pub(super) fn in_function(id: FunctionId, (place, complaint): (Place, &str)) -> Self {
        Self { place: Some((id, place)), ..Self::new(complaint) }
    }

    pub(super) fn with_listing(self, listing: String) -> Self {
        Self { listing: Some(listing), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("malformed IR")?;
        if let Some(pass) = self.pass {
            write!(formatter, " after {pass}")?;
        }
        if let Some((_, block, step)) = self.place() {
            write!(formatter, ": line {} of b{}", step + 1, block.index())?;
        }
        write!(formatter, ": {}", self.complaint)?;
        match (&self.listing, self.function()) {
            (Some(listing), _) => write!(formatter, "\n{listing}"),
            (None, Some(id)) => write!(formatter, ", in function {}", id.index()),
            (None, None) => Ok(()),
        }
    }
}

impl std::error::Error for Fault {}

/// A place in a function: an instruction, or the terminator that follows the last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) block: BlockId,
    pub(super) step: usize,
}

pub(super) type Verdict = Result<(), (Place, &'static str)>;

impl Place {
    pub(super) const START: Self = Self { block: BlockId::ENTRY, step: 0 };

    pub(super) fn require(self, holds: bool, complaint: &'static str) -> Verdict {
        if holds { Ok(()) } else { Err((self, complaint)) }
    }
}
