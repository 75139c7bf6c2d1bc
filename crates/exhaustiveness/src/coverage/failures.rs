//! Sorts the nodes of a tree by the values that fail after them, so that missing ranges can merge.
//!
//! ```text
//! (0, A) -> ...      The nodes after 0 and 1 lead to different arms, but both fail for `B` alone.
//! (1, A) -> ...      So one missing case serves for both: `(0..=1, B)`.
//! ```
//!
//! Invariant: the same values fail after two nodes of one class.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::{DecisionTree, Interval, Node, NodeId, PlaceId, Test};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Class(usize);

const NEVER_FAILS: Class = Class(0);
const ALWAYS_FAILS: Class = Class(1);

/// What decides the class of a switch.
#[derive(PartialEq, Eq, Hash)]
enum Outline<'a, Label, Literal> {
    Ranges(PlaceId, Vec<(Interval, Class)>),
    /// The cases that differ from the default, and the default.
    Cases(PlaceId, Vec<(&'a Test<Label, Literal>, Class)>, Class),
}

/// The class of each node.
pub(super) struct Failures(Vec<Class>);

impl Failures {
    pub(super) fn new<Label: Eq + Hash, Literal: Eq + Hash, Ty>(
        tree: &DecisionTree<Label, Literal, Ty>,
    ) -> Self {
        let mut failures = Self(Vec::with_capacity(tree.node_count()));
        let mut classes = FxHashMap::default();
        for node in tree.node_ids().rev() {
            let class = match (tree.node(node), failures.common_class(tree, node)) {
                (_, Some(class)) => class,
                (Node::Fail, None) => ALWAYS_FAILS,
                (Node::Arm { .. }, None) => NEVER_FAILS,
                (Node::Switch { place, cases, default }, None) => {
                    let outline = if tree.ranges(node).is_empty() {
                        let default = default.map_or(NEVER_FAILS, |node| failures.class(node));
                        let cases = cases.iter().map(|it| (&it.test, failures.class(it.target)));
                        Outline::Cases(place, cases.filter(|it| it.1 != default).collect(), default)
                    } else {
                        let ranges = failures.merged_ranges(tree, node).into_iter();
                        let classed = ranges.map(|(range, node)| (range, failures.class(node)));
                        Outline::Ranges(place, classed.collect())
                    };
                    let next = Class(ALWAYS_FAILS.0 + 1 + classes.len());
                    *classes.entry(outline).or_insert(next)
                }
            };
            failures.0.push(class);
        }
        failures
    }

    fn class(&self, node: NodeId) -> Class {
        self.0[node.index()]
    }

    /// The class of all the nodes that `node` leads to, if they have the same.
    fn common_class<Label, Literal, Ty>(
        &self,
        tree: &DecisionTree<Label, Literal, Ty>,
        node: NodeId,
    ) -> Option<Class> {
        let mut classes = tree.successors(node).map(|next| self.class(next));
        classes.next().filter(|&first| classes.all(|class| class == first))
    }

    /// Whether the same values fail whichever way a switch goes.
    pub(super) fn is_indifferent<Label, Literal, Ty>(
        &self,
        tree: &DecisionTree<Label, Literal, Ty>,
        switch: NodeId,
    ) -> bool {
        self.common_class(tree, switch).is_some()
    }

    /// The cases of a switch on an integer, with neighbours of one class joined. Each comes with
    /// the target of its first part.
    pub(super) fn merged_ranges<Label, Literal, Ty>(
        &self,
        tree: &DecisionTree<Label, Literal, Ty>,
        switch: NodeId,
    ) -> Vec<(Interval, NodeId)> {
        let mut cases: Vec<_> =
            tree.ranges(switch).iter().copied().zip(tree.successors(switch)).collect();
        cases.dedup_by(|later, earlier| {
            let joins = earlier.0.last.next() == later.0.first
                && self.class(earlier.1) == self.class(later.1);
            if joins {
                earlier.0.last = later.0.last;
            }
            joins
        });
        cases
    }
}
