//! Takes a switch on an integer apart into comparisons.
//!
//! ```text
//! 0..=9     -> a          below 20?  yes: below 10?   yes: a
//! 10..=19   -> b                                      no:  b
//! 20..=99   -> c                     no:  below 100?  yes: c
//! 100..=255 -> d                                      no:  d
//! ```
//!
//! Invariant: among *n* cases, no value takes more than log2(*n*) comparisons, rounded up.

use crate::{Case, DecisionTree, Integer, Interval, Node, NodeId};

/// The cases of a switch on an integer that some comparisons have left.
#[derive(Debug)]
pub struct Search<'a, Label, Literal> {
    ranges: &'a [Interval],
    cases: &'a [Case<Label, Literal>],
}

/// The next step of a [`Search`].
#[derive(Debug)]
pub enum Halves<'a, Label, Literal> {
    /// All the values that are left go to this node.
    Found(NodeId),
    /// One more comparison is needed.
    Compare {
        /// The value to compare with.
        pivot: Integer,
        /// How to go on with a value that is less.
        below: Search<'a, Label, Literal>,
        /// How to go on with any other.
        rest: Search<'a, Label, Literal>,
    },
}

impl<Label, Literal, Ty> DecisionTree<Label, Literal, Ty> {
    /// The search by halves among the cases of a node, if it is a switch on an integer.
    pub fn search(&self, node: NodeId) -> Option<Search<'_, Label, Literal>> {
        let Node::Switch { cases, .. } = self.node(node) else { return None };
        let ranges = self.ranges(node);
        (!ranges.is_empty()).then_some(Search { ranges, cases })
    }
}

impl<'a, Label, Literal> Search<'a, Label, Literal> {
    /// Gives the one target that is left, or divides the cases in two.
    pub fn halve(&self) -> Halves<'a, Label, Literal> {
        let Self { ranges, cases } = *self;
        if cases.iter().all(|case| case.target == cases[0].target) {
            return Halves::Found(cases[0].target);
        }
        let middle = cases.len() / 2;
        Halves::Compare {
            pivot: ranges[middle].first,
            below: Self { ranges: &ranges[..middle], cases: &cases[..middle] },
            rest: Self { ranges: &ranges[middle..], cases: &cases[middle..] },
        }
    }
}
