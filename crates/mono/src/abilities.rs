//! Chooses what a use of an ability's member comes down to, once its type is ground.
//!
//! ```text
//! Pin := U16 implements [Inspect { to_inspector: hide }]
//!
//! to_inspector at Pin -> Inspector Text               is  hide
//! to_inspector at List Pin -> Inspector Text          is  Inspect.inspect_list
//! to_inspector at U8 -> Inspector Text                is  Inspect.u8, which is Inspect.write_simple
//! ```
//!
//! The answer is a top-level name, which is specialised at the type of the use like any other. So
//! nothing is looked up at run time. An opaque type names its own implementations. For any other
//! [`structure`], the module of the ability has a definition `derived` that gives a record of
//! names, with one field for each kind of type ([`implementations`]).
//!
//! An implementation may be narrower than its member, and so decide variables that the checker
//! left open in its callers. [`deciding`] finds those before a copy of a definition is lowered,
//! from the [`uses`] in its body.
//!
//! Invariant: a member's use and the implementation that is built for it have one ground type.

mod deciding;
mod implementations;
mod structure;
mod uses;

pub(crate) use self::deciding::{Decider, Decisions, Subject};
pub(crate) use self::implementations::{Choice, Implementations};
pub(crate) use self::structure::{Structure, View};
