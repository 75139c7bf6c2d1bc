//! Lists the missing cases, which are the paths through the decision tree to [`Node::Fail`].
//!
//! ```text
//! (A, X) -> ...      test .0:  A -> test .1:  X -> arm 0
//!                                             _ -> no match      (A, Y)
//!                              _ -> no match                     (B, _)
//! ```

use std::hash::Hash;

use super::MAX_MISSING;
use super::failures::Failures;
use crate::graph::{Edge, edges_from};
use crate::storage::ensure_stack;
use crate::witness::{Finding, Findings};
use crate::{Analysis, Node, NodeId, PlaceId, Test, TooComplex, Types, Witness};

/// A walk over the paths that end in failure.
struct Search<Label, Literal> {
    can_fail: Vec<bool>,
    /// Only for a match with ranges.
    failures: Option<Failures>,
    findings: Findings<Literal>,
    missing: Vec<Witness<Label, Literal>>,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The missing cases, up to one more than [`MAX_MISSING`].
    pub(super) fn missing(&mut self) -> Result<Vec<Witness<Host::Label, Literal>>, TooComplex> {
        let tree = &*self.places.tree;
        let is_failure = |node| tree.node(node) == Node::Fail;
        if self.is_void || !tree.node_ids().any(is_failure) {
            return Ok(Vec::new());
        }
        let mut can_fail = Vec::with_capacity(tree.node_count());
        for node in tree.node_ids().rev() {
            can_fail.push(is_failure(node) || tree.successors(node).any(|it| can_fail[it.index()]));
        }
        let failures = self.matrix.range_literal.map(|_| Failures::new(tree));
        let mut search =
            Search { can_fail, failures, findings: Findings::default(), missing: Vec::new() };
        self.search(tree.root(), &mut search)?;
        Ok(search.missing)
    }

    /// Adds a missing case for each path from `node` to a failure, until there are too many.
    fn search(
        &mut self,
        node: NodeId,
        search: &mut Search<Host::Label, Literal>,
    ) -> Result<(), TooComplex> {
        let place = match self.places.tree.node(node) {
            Node::Switch { place, .. } => place,
            Node::Arm { fallback: None, .. } => return Ok(()),
            Node::Arm { fallback: Some(fallback), .. } => {
                self.spend(1)?;
                return ensure_stack(|| self.search(fallback, search));
            }
            Node::Fail => {
                search.missing.push(self.witness(PlaceId::ROOT, &search.findings)?);
                return Ok(());
            }
        };
        if !self.places.tree.ranges(node).is_empty() {
            return self.search_ranges(node, place, search);
        }
        for edge in self.failing_edges(node, &search.can_fail)? {
            for finding in self.findings(edge, MAX_MISSING + 1)? {
                if search.missing.len() > MAX_MISSING {
                    return Ok(());
                }
                search.findings.insert(place, finding);
                ensure_stack(|| self.search(edge.to, search))?;
            }
        }
        search.findings.remove(&place);
        Ok(())
    }

    /// As [`search`](Self::search), from a switch on the integer at `place`.
    fn search_ranges(
        &mut self,
        switch: NodeId,
        place: PlaceId,
        search: &mut Search<Host::Label, Literal>,
    ) -> Result<(), TooComplex> {
        self.spend(self.places.tree.ranges(switch).len())?;
        let tree = &*self.places.tree;
        let failures = search.failures.as_ref().expect("only ranges make a switch on an integer");
        let cases = failures.merged_ranges(tree, switch);
        if failures.is_indifferent(tree, switch) {
            return ensure_stack(|| self.search(cases[0].1, search));
        }
        for (range, target) in cases {
            if search.can_fail[target.index()] && search.missing.len() <= MAX_MISSING {
                search.findings.insert(place, Finding::Range(range));
                ensure_stack(|| self.search(target, search))?;
            }
        }
        search.findings.remove(&place);
        Ok(())
    }

    /// The ways from a switch to a failure. Literals are left out: whatever is missing after one is
    /// missing after the default too, and one `_` covers both.
    fn failing_edges(
        &mut self,
        switch: NodeId,
        can_fail: &[bool],
    ) -> Result<Vec<Edge>, TooComplex> {
        let tree = &*self.places.tree;
        let Node::Switch { cases, .. } = tree.node(switch) else { return Ok(Vec::new()) };
        self.places.shapes.budget.spend(cases.len())?;
        let test = |edge: &Edge| cases.get(edge.case as usize).map(|case| &case.test);
        let edges = edges_from(tree, switch).filter(|edge| can_fail[edge.to.index()]);
        Ok(edges.filter(|edge| !matches!(test(edge), Some(Test::Literal(_)))).collect())
    }
}
