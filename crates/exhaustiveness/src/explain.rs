//! Says why a tag still reaches a name.
//!
//! ```text
//! Coins 0 -> ...          Why can `other` be `Coins`?
//! Coins n if big n -> ... `Coins` of any number but 0 gets there. Arm 0 takes only part of that
//! other -> ...            tag, and arm 1 has a guard.
//! ```
//!
//! It follows the edges of the decision tree that a value with that tag could take. The earlier
//! arms that it meets are the overlapping ones, and any path to the name is a witness.

use std::hash::Hash;

use crate::graph::{Edge, Site, edges_from};
use crate::witness::{Finding, Findings};
use crate::{Analysis, Node, NodeId, Occurrence, PlaceId, Step, Test, TooComplex, Types, Witness};

/// How a tag gets to a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation<Label, Literal> {
    /// A whole matched value that brings the tag there, if the guards on its way fail.
    pub value: Witness<Label, Literal>,
    /// The earlier arms that can take a value with the tag in that place, in order.
    pub overlapping: Vec<Overlap>,
}

/// An arm that takes some values with a tag, and is not sure to take them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Overlap {
    /// The arm.
    pub arm: usize,
    /// Whether it has a guard. If not, its pattern covers only some of the values.
    pub guarded: bool,
}

/// The nodes that some values can get to, each with an edge by which they do.
struct Arrivals {
    root: NodeId,
    by: Vec<Option<Edge>>,
}

impl Arrivals {
    fn contains(&self, node: NodeId) -> bool {
        node == self.root || self.by[node.index()].is_some()
    }
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Shows how a name can hold `tag`, or gives `None` if it cannot.
    ///
    /// For a tag inside the name's value, `path` leads there: a tag, and the index of a payload of
    /// it, for each level.
    pub fn explain(
        &mut self,
        occurrence: Occurrence,
        path: &[(Host::Label, u32)],
        tag: Host::Label,
    ) -> Result<Option<Explanation<Host::Label, Literal>>, TooComplex> {
        let path: Vec<_> = path.iter().map(|&(tag, index)| Step::Payload(tag, index)).collect();
        self.explain_at(occurrence, &path, tag)
    }

    /// As [`explain`](Self::explain), for a `path` that goes through fields as well as payloads.
    pub fn explain_at(
        &mut self,
        occurrence: Occurrence,
        path: &[Step<Host::Label>],
        tag: Host::Label,
    ) -> Result<Option<Explanation<Host::Label, Literal>>, TooComplex> {
        self.tree()?;
        self.graph.fill(self.places.tree);
        let sites = self.graph.sites(occurrence).to_vec();
        for ends in sites.chunk_by(|one, other| one.binding == other.binding) {
            let Some(mut findings) = self.wanted(ends[0].binding.place, path, tag)? else { break };
            let arrivals = self.arrivals(&findings)?;
            let Some(&Site { node, .. }) = ends.iter().find(|site| arrivals.contains(site.node))
            else {
                continue;
            };
            let back = |edge: &Edge| arrivals.by[edge.from.index()];
            for edge in std::iter::successors(arrivals.by[node.index()], back) {
                if let (Some(place), Some(finding)) = (edge.place, self.findings(edge, 1)?.pop()) {
                    findings.entry(place).or_insert(finding);
                }
            }
            let value = self.witness(PlaceId::ROOT, &findings)?;
            return Ok(Some(Explanation { value, overlapping: self.overlapping(&arrivals, node) }));
        }
        Ok(None)
    }

    /// The tags that a value must have for `tag` to be at the end of `path` from `place`.
    fn wanted(
        &mut self,
        mut place: PlaceId,
        path: &[Step<Host::Label>],
        tag: Host::Label,
    ) -> Result<Option<Findings<Literal>>, TooComplex> {
        for &step in path {
            place = self.places.part(place, step)?;
        }
        let mut findings = Findings::default();
        let mut next = Some((place, Step::Payload(tag, 0)));
        while let Some((place, step)) = next {
            if let Step::Payload(label, _) = step {
                let Some(member) = self.places.tag(place, label)? else { return Ok(None) };
                if !self.places.shapes.is_buildable(member)? {
                    return Ok(None);
                }
                findings.insert(place, Finding::Tag(member));
            }
            next = self.places.parent(place);
        }
        Ok(Some(findings))
    }

    /// The nodes that the values with the wanted tags can get to.
    fn arrivals(&mut self, wanted: &Findings<Literal>) -> Result<Arrivals, TooComplex> {
        self.spend(self.places.tree.node_count() + self.places.tree.cases.len())?;
        let tree = &*self.places.tree;
        let mut arrivals = Arrivals { root: tree.root(), by: vec![None; tree.node_count()] };
        for node in tree.node_ids() {
            if !arrivals.contains(node) {
                continue;
            }
            let only = self.forced_case(node, wanted);
            for edge in edges_from(tree, node).filter(|edge| only.is_none_or(|it| it == edge.case))
            {
                arrivals.by[edge.to.index()].get_or_insert(edge);
            }
        }
        Ok(arrivals)
    }

    /// The one way out of a node that the wanted tags allow, if they decide it.
    fn forced_case(&self, node: NodeId, wanted: &Findings<Literal>) -> Option<u32> {
        let Node::Switch { place, cases, .. } = self.places.tree.node(node) else { return None };
        let &Finding::Tag(tag) = wanted.get(&place)? else { return None };
        let test = Test::Tag(self.places.shapes.label(tag));
        Some(cases.iter().position(|case| case.test == test).unwrap_or(cases.len()) as u32)
    }

    /// The arms among `arrivals` that come before that of the node `end`.
    fn overlapping(&self, arrivals: &Arrivals, end: NodeId) -> Vec<Overlap> {
        let overlap = |node| match self.places.tree.node(node) {
            Node::Arm { arm, fallback, .. } => Some(Overlap { arm, guarded: fallback.is_some() }),
            Node::Switch { .. } | Node::Fail => None,
        };
        let nodes = self.places.tree.node_ids().filter(|&node| arrivals.contains(node));
        let mut arms: Vec<_> =
            nodes.filter_map(overlap).filter(|&it| Some(it) < overlap(end)).collect();
        arms.sort_unstable();
        arms.dedup();
        arms
    }
}
