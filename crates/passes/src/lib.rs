//! Takes a program from the form in which it is built to the form in which it runs.
//!
//! [`finish`] tidies it, optimises it if asked, and counts its references. [`expand()`] then spells
//! out what is left for an engine.

mod aliases;
mod count;
mod dead;
mod expand;
mod optimise;
mod pipeline;
mod prune;
mod tail;
mod tidy;

pub use pipeline::{Options, Scheduler, Task, expand, finish};
