//! The verdicts on a match: the values that no arm takes, and the arms that no value reaches.
//!
//! ```text
//! (A, X) -> ...      missing:    (A, Y), (B, _)
//! (A, X) -> ...      redundant
//! (C, _) -> ...      unmatchable, if the first field is [A, B]
//! ```

mod covering;
mod failures;
mod misfits;
mod missing;
mod unreached;

use std::hash::Hash;

pub use self::covering::Cover;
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
    /// The arms and alternatives that no value reaches, in source order. None are listed if there
    /// are misfits.
    pub unreached: Vec<Unreached<Label>>,
    /// The patterns that do not fit their types, in source order. They take no values. A host that
    /// has reported a type error for them will want to say nothing of what is missing.
    pub misfits: Vec<Misfit>,
}

impl<Label, Literal> Coverage<Label, Literal> {
    /// Whether every pattern fits its type, and every value has an arm.
    pub fn is_exhaustive(&self) -> bool {
        self.missing.is_empty() && self.misfits.is_empty()
    }
}

/// A pattern of another kind than its type, or with the wrong number of payloads or elements. Those
/// inside it are not listed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misfit {
    /// The arm.
    pub arm: usize,
    /// The pattern.
    pub pattern: PatternId,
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
    /// Earlier patterns take every value that it matches. [`Analysis::covering`] names them.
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
    /// It asks for a range that holds no value of its type.
    EmptyRange {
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
        let mut coverage = Coverage {
            missing: Vec::new(),
            more_missing: false,
            unreached: Vec::new(),
            misfits: Vec::new(),
        };
        if self.flat.is_none() {
            coverage.missing = self.missing()?;
            coverage.more_missing = coverage.missing.len() > MAX_MISSING;
            coverage.missing.truncate(MAX_MISSING);
            coverage.unreached = self.unreached()?;
            // No value gets past a misfit, so there is none if every pattern is reached.
            if self.places.has_misfit || self.is_void || !coverage.unreached.is_empty() {
                coverage.misfits = self.misfits()?;
            }
            if !coverage.misfits.is_empty() {
                coverage.unreached.clear();
            }
        }
        Ok(coverage)
    }
}
