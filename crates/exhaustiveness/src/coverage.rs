//! The verdicts on a match: the values that no arm takes, and the arms that no value reaches.
//!
//! ```text
//! (A, X) -> ...      missing:    (A, Y), (B, _)
//! (A, X) -> ...      redundant
//! (C, _) -> ...      unmatchable, if the first field is [A, B]
//! ```

mod missing;
mod unreached;

use std::hash::Hash;

use crate::{Analysis, PatternId, TooComplex, Types, Witness};

/// The most missing cases that a [`Coverage`] lists.
pub const MAX_MISSING: usize = 100;

/// The verdicts on a match.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage<Label, Literal> {
    /// Patterns that, added as arms, would take the values that no arm is sure to take.
    pub missing: Vec<Witness<Label, Literal>>,
    /// Whether `missing` was cut short at [`MAX_MISSING`].
    pub more_missing: bool,
    /// The arms and alternatives that no value reaches, in source order.
    pub unreached: Vec<Unreached<Label>>,
}

/// An arm or an alternative that no value reaches. Those inside it are not listed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreached<Label> {
    /// The arm.
    pub arm: usize,
    /// The alternative, or `None` for the whole arm.
    pub alternative: Option<PatternId>,
    /// Why.
    pub reason: Reason<Label>,
}

/// Why no value reaches a pattern. For all but the first reason it is *unmatchable*: it would match
/// nothing even if it came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason<Label> {
    /// Earlier patterns take every value that it matches.
    Redundant,
    /// It asks for a tag that the union does not have.
    AbsentTag {
        /// The part that does.
        pattern: PatternId,
        /// The tag.
        tag: Label,
    },
    /// It asks for a tag with a payload whose type has no values.
    EmptyPayload {
        /// The part that does.
        pattern: PatternId,
        /// The tag.
        tag: Label,
    },
    /// It asks for an element of a list whose element type has no values.
    EmptyElement {
        /// The part that does.
        pattern: PatternId,
    },
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Checks the match both ways.
    ///
    /// When the matched type has no values, nothing is missing and nothing is called redundant.
    pub fn coverage(&mut self) -> Result<Coverage<Host::Label, Literal>, TooComplex> {
        self.begin_question()?;
        let mut coverage =
            Coverage { missing: Vec::new(), more_missing: false, unreached: Vec::new() };
        if self.flat.is_none() && !self.places.has_misfit {
            coverage.missing = self.missing()?;
            coverage.more_missing = coverage.missing.len() > MAX_MISSING;
            coverage.missing.truncate(MAX_MISSING);
            coverage.unreached = self.unreached()?;
        }
        Ok(coverage)
    }
}
