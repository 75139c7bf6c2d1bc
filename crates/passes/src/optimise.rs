//! Makes a program faster without changing what it does.
//!
//! ```text
//! List.walk(xs, 0, |sum, x| sum + (List.get(ys, x) ?? 0))
//! ```
//!
//! becomes one loop with a bounds check: [`inline`] copies in `List.walk`, [`simplify`] finds which
//! function it calls, [`inline`] copies in the lambda and `List.get`, [`thread`] takes each of
//! their results straight to its branch, and [`split`] does away with the `Ok`.
//!
//! Functions are optimised after those that they use, in waves within which they are independent.
//! Then what was too large to inline is [`specialise`]d, and [`signatures`] are trimmed. Last come
//! the passes that would hide something from the others: [`ranges`], [`select`], [`sink`] and
//! [`hole`]. Nothing here knows about reference counts.

mod arithmetic;
pub(crate) mod hole;
pub(crate) mod inline;
mod knowledge;
pub(crate) mod local;
pub(crate) mod overview;
pub(crate) mod ranges;
pub(crate) mod select;
pub(crate) mod signatures;
mod simplify;
pub(crate) mod sink;
pub(crate) mod specialise;
mod split;
mod ssa;
mod summary;
mod thread;
