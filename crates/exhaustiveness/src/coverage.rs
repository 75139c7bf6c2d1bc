//! Finds the values that no arm takes, and the arms that no value reaches.
//!
//! ```text
//! (A, X) -> ...      missing:    (A, Y), (B, _)
//! (A, X) -> ...      redundant
//! (C, _) -> ...      unmatchable, if the first field is [A, B]
//! ```
//!
//! The missing cases are the paths to [`Node::Fail`]. The builder has marked the arms and
//! alternatives that some value reaches, so all that is left is to say why the others are not.

use std::hash::Hash;

use crate::graph::{Edge, edges_from};
use crate::matrix::Pattern;
use crate::places::Length;
use crate::storage::ensure_stack;
use crate::witness::Findings;
use crate::{
    Analysis, Node, NodeId, PatternId, PlaceId, Shape, Step, Test, TooComplex, Types, Witness,
};

/// The most missing cases that a [`Coverage`] lists.
pub const MAX_MISSING: usize = 100;

/// The verdicts on a match.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage<Label, Literal> {
    /// Patterns that, added as arms, would take the values that no arm is sure to take.
    pub missing: Vec<Witness<Label, Literal>>,
    /// Whether `missing` was cut short at [`MAX_MISSING`].
    pub more_missing: bool,
    /// The arms and alternatives that no value reaches, in source order.
    pub unreached: Vec<Unreached<Label>>,
}

/// An arm or an alternative that no value reaches. Those inside it are not listed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreached<Label> {
    /// The arm.
    pub arm: usize,
    /// The alternative, or `None` for the whole arm.
    pub alternative: Option<PatternId>,
    /// Why.
    pub reason: Reason<Label>,
}

/// Why no value reaches a pattern. For all but the first reason it is *unmatchable*: it would match
/// nothing even if it came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason<Label> {
    /// Earlier patterns take every value that it matches.
    Redundant,
    /// It asks for a tag that the union does not have.
    AbsentTag {
        /// The part that does.
        pattern: PatternId,
        /// The tag.
        tag: Label,
    },
    /// It asks for a tag with a payload whose type has no values.
    EmptyPayload {
        /// The part that does.
        pattern: PatternId,
        /// The tag.
        tag: Label,
    },
    /// It asks for an element of a list whose element type has no values.
    EmptyElement {
        /// The part that does.
        pattern: PatternId,
    },
}

/// A walk over the paths that end in failure.
struct Search<Label, Literal> {
    can_fail: Vec<bool>,
    findings: Findings<Literal>,
    missing: Vec<Witness<Label, Literal>>,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Checks the match both ways.
    ///
    /// When the matched type has no values, nothing is missing and nothing is called redundant.
    pub fn coverage(&mut self) -> Result<Coverage<Host::Label, Literal>, TooComplex> {
        self.begin_question()?;
        let mut coverage =
            Coverage { missing: Vec::new(), more_missing: false, unreached: Vec::new() };
        if self.flat.is_none() && !self.places.has_misfit {
            coverage.missing = self.missing()?;
            coverage.more_missing = coverage.missing.len() > MAX_MISSING;
            coverage.missing.truncate(MAX_MISSING);
            coverage.unreached = self.unreached()?;
        }
        Ok(coverage)
    }

    fn missing(&mut self) -> Result<Vec<Witness<Host::Label, Literal>>, TooComplex> {
        let tree = &*self.places.tree;
        let is_failure = |node| tree.node(node) == Node::Fail;
        if self.is_void || !tree.node_ids().any(is_failure) {
            return Ok(Vec::new());
        }
        let mut can_fail = Vec::with_capacity(tree.node_count());
        for node in tree.node_ids().rev() {
            can_fail.push(is_failure(node) || tree.successors(node).any(|it| can_fail[it.index()]));
        }
        let mut search = Search { can_fail, findings: Findings::default(), missing: Vec::new() };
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

    fn unreached(&mut self) -> Result<Vec<Unreached<Host::Label>>, TooComplex> {
        let matrix = self.matrix;
        let has_idle_alternative = matrix.patterns.iter().any(|pattern| match pattern {
            Pattern::Or(choices) => {
                choices.of(&matrix.parts).iter().any(|&it| !self.rows.is_taken(it))
            }
            _ => false,
        });
        let mut found = Vec::new();
        for (arm, pattern) in matrix.arms.iter().map(|arm| arm.pattern).enumerate() {
            if !self.rows.is_reached(arm) {
                let obstacle = self.obstacle(pattern, PlaceId::ROOT)?;
                let reason = obstacle.or((!self.is_void).then_some(Reason::Redundant));
                found.extend(reason.map(|reason| Unreached { arm, alternative: None, reason }));
            } else if has_idle_alternative {
                self.idle_alternatives(arm, pattern, PlaceId::ROOT, &mut found)?;
            }
        }
        Ok(found)
    }

    /// Adds the outermost alternatives in `pattern` that no value ends up at.
    fn idle_alternatives(
        &mut self,
        arm: usize,
        pattern: PatternId,
        place: PlaceId,
        found: &mut Vec<Unreached<Host::Label>>,
    ) -> Result<(), TooComplex> {
        let is_or = matches!(self.matrix.get(pattern), Pattern::Or(_));
        for (part, place) in self.parts(pattern, place)? {
            if is_or && !self.rows.is_taken(part) {
                let reason = self.obstacle(part, place)?.unwrap_or(Reason::Redundant);
                found.push(Unreached { arm, alternative: Some(part), reason });
            } else {
                ensure_stack(|| self.idle_alternatives(arm, part, place, found))?;
            }
        }
        Ok(())
    }

    /// The first reason why a pattern matches no value of its type, if it matches none.
    fn obstacle(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
    ) -> Result<Option<Reason<Host::Label>>, TooComplex> {
        if let Some(reason) = self.outer_obstacle(pattern, place)? {
            return Ok(Some(reason));
        }
        let is_or = matches!(self.matrix.get(pattern), Pattern::Or(_));
        let mut first = None;
        for (part, place) in self.parts(pattern, place)? {
            match ensure_stack(|| self.obstacle(part, place))? {
                None if is_or => return Ok(None),
                reason => first = first.or(reason),
            }
        }
        Ok(first)
    }

    fn outer_obstacle(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
    ) -> Result<Option<Reason<Host::Label>>, TooComplex> {
        let places = &mut self.places;
        Ok(match self.matrix.get(pattern) {
            Pattern::Tag(tag, _) => match places.tag(place, tag)? {
                None => Some(Reason::AbsentTag { pattern, tag }),
                Some(member) if places.shapes.is_buildable(member)? => None,
                Some(_) => Some(Reason::EmptyPayload { pattern, tag }),
            },
            Pattern::List(list) if list.shortest() > 0 => match places.shape(place)? {
                Some((_, Shape::List(element))) if !places.shapes.is_inhabited(element)? => {
                    Some(Reason::EmptyElement { pattern })
                }
                _ => None,
            },
            _ => None,
        })
    }

    /// The patterns directly inside one that stands at `place`, each with its own place.
    pub(crate) fn parts(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
    ) -> Result<Vec<(PatternId, PlaceId)>, TooComplex> {
        let matrix = self.matrix;
        let mut part = |(pattern, step)| Ok((pattern, self.places.part(place, step)?));
        match matrix.get(pattern) {
            Pattern::Wildcard | Pattern::Literal(_) => Ok(Vec::new()),
            Pattern::Bind(_, inner) => Ok(inner.iter().map(|&inner| (inner, place)).collect()),
            Pattern::Or(choices) => {
                Ok(choices.of(&matrix.parts).iter().map(|&it| (it, place)).collect())
            }
            Pattern::Tag(tag, payloads) => {
                let steps = (0..).map(|index| Step::Payload(tag, index));
                payloads.of(&matrix.parts).iter().copied().zip(steps).map(part).collect()
            }
            Pattern::Product(fields) => {
                let fields = fields.of(&matrix.fields).iter();
                fields.map(|&(label, field)| part((field, Step::Field(label)))).collect()
            }
            Pattern::List(list) => {
                let steps = (0..list.shortest()).map(|index| Length::Long.step(list, index));
                let elements = matrix.elements(list).iter().copied().zip(steps);
                elements.chain(list.rest.map(|rest| (rest, list.rest_step()))).map(part).collect()
            }
        }
    }
}
