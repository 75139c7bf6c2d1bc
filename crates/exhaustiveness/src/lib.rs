//! Coverage, narrowing and decision trees for pattern matches, over any type system.
//!
//! The host describes its types through [`Types`] and its patterns in a [`Matrix`]. A [`Checker`]
//! builds the [`DecisionTree`] of the match, and the [`Analysis`] reads everything else off that
//! tree: [missing and unreachable cases](Analysis::coverage),
//! [what can reach a name](Analysis::extent), and [why](Analysis::explain). A match that only picks
//! among the outermost tags gets its answers without the tree.
//!
//! ```
//! use whittle_exhaustiveness::{Checker, Matrix, Members, Occurrence, Reach, Shape, Types};
//!
//! /// A language with one type, `[User, Admin, SuperAdmin]`.
//! struct Roles;
//!
//! impl Types for Roles {
//!     type Ty = ();
//!     type Label = &'static str;
//!
//!     fn shape(&self, _: (), members: &mut Members<&'static str, ()>) -> Shape<()> {
//!         for tag in ["User", "Admin", "SuperAdmin"] {
//!             members.tag(tag, []);
//!         }
//!         Shape::Union { open: false }
//!     }
//! }
//!
//! // User -> ...
//! // other -> ...
//! let mut matrix = Matrix::<_, u8>::default();
//! let other = Occurrence(0);
//! for pattern in [matrix.tag("User", []), matrix.bind(other)] {
//!     matrix.arm(pattern, false);
//! }
//!
//! let mut checker = Checker::default();
//! let mut analysis = checker.analyse(&Roles, &matrix, ())?;
//! assert!(analysis.coverage()?.missing.is_empty());
//!
//! let Reach::Tags { tags, .. } = analysis.narrow(other)? else { panic!("`User` is gone") };
//! assert_eq!(tags.iter().map(|it| it.tag).collect::<Vec<_>>(), ["Admin", "SuperAdmin"]);
//! # Ok::<(), whittle_exhaustiveness::TooComplex>(())
//! ```
//!
//! Beyond tags, products, lists and literals, a host may have:
//!
//! | for | its types say | and it can ask for |
//! |---|---|---|
//! | integers and characters | [`Shape::Integer`], for [`Matrix::range`] | [`Analysis::endpoints`], [`Extent::Ranges`], [`DecisionTree::search`] |
//! | arrays | [`Shape::Array`] | |
//! | variants that messages must not name | [`Members::hidden_tag`] | [`Witness::HiddenTag`] |
//! | references, and private fields | [`Members::reference`] | |
//!
//! All work is counted against a budget and ends in [`TooComplex`] when that runs out. Patterns and
//! types may nest to any depth, on a thread of any size.

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod analysis;
mod budget;
mod build;
mod coverage;
mod endpoints;
mod explain;
mod extent;
mod flat;
mod graph;
mod host;
mod integer;
mod matrix;
mod narrow;
mod places;
mod render;
mod rows;
mod search;
mod shapes;
mod storage;
mod tested;
mod tree;
mod witness;

pub use analysis::{Analysis, Checker};
pub use budget::{DEFAULT_BUDGET, TooComplex};
pub use coverage::{Cover, Coverage, MAX_MISSING, Misfit, Reason, Unreached};
pub use endpoints::{Endpoints, Gap, SharedEndpoint};
pub use explain::{Explanation, Overlap};
pub use extent::{Extent, Reach, Survivor};
pub use host::{Members, Shape, Types};
pub use integer::{Integer, Interval};
pub use matrix::{Matrix, Occurrence, PatternId};
pub use render::Notation;
pub use search::{Halves, Search};
pub use storage::Children;
pub use tree::{Binding, Case, DecisionTree, Node, NodeId, Place, PlaceId, Step, Test};
pub use witness::Witness;
