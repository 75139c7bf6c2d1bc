//! The matches of a top-level definition, and the questions that the solver puts to
//! `whittle-exhaustiveness` about them.
//!
//! This part owns the types of patterns. Its only change to other types is to close unions: those
//! that a match lists in full ([`columns`]), and those that it cannot otherwise cover
//! ([`closing`]).

mod analyser;
mod closing;
mod columns;
mod coverage;
mod host;
mod matrix;
mod notation;
mod reach;
mod table;

pub(crate) use self::analyser::{Analyser, Question};
pub(crate) use self::closing::Closing;
pub(crate) use self::host::{Rests, WatchList, Watched};
pub(crate) use self::matrix::{Arm, Literal, branches, occurrence};
pub(crate) use self::notation::Notation;
pub(crate) use self::reach::{Reach, Reaches};
pub(crate) use self::table::{Arms, MatchId, MatchTables, Matches, Subject};
