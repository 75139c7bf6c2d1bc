//! Union refinement.
//!
//! ```text
//! cool = |t| when t is
//!     Boiling -> Warm
//!     rest -> rest
//! ```
//!
//! The patterns give `t` the type `[Boiling]a`. [`narrow`] finds that only `[]a` reaches `rest`.
//! The use of `rest` has the type of the result, `[Warm]b`, and [`flows`] records that the one is
//! included in the other. Tags [`propagate`] along it as they become known. When `cool`
//! generalises, [`settle`] decides what is still open, and [`tails`] keeps `a ⊆ [Warm]b` in the
//! type of `cool`. Each call checks that flow again, which is what catches a `Warm` with another
//! payload.
//!
//! Invariant: every value that can get to a use has a tag, at every depth, that the type of the use
//! holds with the same payloads, or will hold once the row variables of its definition are known.

mod failure;
mod flows;
mod liveness;
mod narrow;
mod outer;
mod payloads;
mod propagate;
mod settle;
mod tails;

use smallvec::SmallVec;
use whittle_base::{Index, Span};
use whittle_canonicalize::{BinderId, ExprId};

pub(crate) use self::flows::Flows;
pub(crate) use self::settle::{Mark, Settled};
use crate::infer::Expected;
use crate::matches::MatchId;
use crate::store::{ERROR, Level};
use crate::{Binding, Context, TypeId};

pub(crate) type RefinementId = Index<Refinement>;

/// A refined name of the top-level definition being checked.
pub(crate) struct Refinement {
    pub(crate) binder: BinderId,
    pub(crate) matching: MatchId,
    /// The level of the definition that binds it.
    level: Level,
    pub(crate) bindings: SmallVec<[Binding; 1]>,
    /// What uses flow from: the narrowed type of the one binding, or a union that all flow into.
    pub(crate) narrowed: TypeId,
    /// The type that `narrowed` is a part of.
    pub(crate) full: TypeId,
    /// Counts the changes to the narrowed types.
    pub(crate) version: u32,
    uses: Vec<Use>,
}

#[derive(Clone, Copy)]
struct Use {
    expr: ExprId,
    target: TypeId,
    cause: Cause,
}

/// A flow that outlasts the settling of its definition: whatever `tail` holds goes into `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TailFlow {
    pub(crate) tail: TypeId,
    /// A union that ends in `tail`. Its tags are the ones that `tail` can never hold.
    pub(crate) full: TypeId,
    pub(crate) target: TypeId,
}

impl TailFlow {
    pub(crate) fn map(self, mut map: impl FnMut(TypeId) -> TypeId) -> Self {
        Self { tail: map(self.tail), full: map(self.full), target: map(self.target) }
    }
}

/// What to blame if a flow fails.
#[derive(Clone, Copy)]
pub(crate) struct Cause {
    span: Span,
    /// Why the target is what it is.
    expected: Expected,
    /// The name that is used, if that is the cause.
    refinement: Option<RefinementId>,
}

impl Cause {
    fn new(span: Span, context: Context) -> Self {
        Self { span, expected: Expected::new(ERROR, context), refinement: None }
    }

    /// A use of a function whose type has flows, at `span`.
    pub(crate) fn passed_through(function: ExprId, span: Span) -> Self {
        Self::new(span, Context::PassedThrough(function))
    }

    /// An inner annotation that mentions a row of an outer one.
    pub(crate) fn annotation(span: Span) -> Self {
        Self::new(span, Context::Use)
    }
}
