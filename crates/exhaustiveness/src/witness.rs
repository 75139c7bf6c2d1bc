//! Turns a path through the decision tree into a pattern for the values that take it.
//!
//! The path "the root is `Ok`, and `Ok.0.1` is not `A`" becomes `Ok (_, B)`.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::graph::Edge;
use crate::shapes::MemberId;
use crate::storage::ensure_stack;
use crate::{
    Analysis, Case, Children, Interval, Node, NodeId, PlaceId, Shape, Step, Test, TooComplex, Types,
};

/// What each part of a witness costs.
const PART_STEPS: usize = 4;

/// A pattern that stands for some values: ones that no arm takes, or that reach a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness<Label, Literal> {
    /// Any value.
    Any,
    /// A tag with its payloads.
    Tag(Label, Children<Self>),
    /// A tag that an open union does not list.
    OtherTag,
    /// Every field of a product, in the host's order.
    Product(Children<(Label, Self)>),
    /// A list.
    List {
        /// Its first elements.
        prefix: Children<Self>,
        /// Its last elements, if any number of others may come before them.
        suffix: Option<Children<Self>>,
    },
    /// This literal.
    Literal(Literal),
    /// Any value but these literals.
    OtherLiteral(Vec<Literal>),
    /// Any of these integers.
    Range(Interval),
    /// A [hidden](crate::Members::hidden_tag) tag that no pattern names there.
    HiddenTag,
}

/// What a path has found at one place.
#[derive(Clone, Debug)]
pub(crate) enum Finding<Literal> {
    Tag(MemberId),
    OtherTag,
    HiddenTag,
    Range(Interval),
    Length(u32),
    AtLeast(u32),
    Literal(Literal),
    /// The default of this switch.
    OtherLiteral(NodeId),
}

pub(crate) type Findings<Literal> = FxHashMap<PlaceId, Finding<Literal>>;

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The first `most` kinds of value that take an edge. A fallback has none.
    pub(crate) fn findings(
        &mut self,
        edge: Edge,
        most: usize,
    ) -> Result<Vec<Finding<Literal>>, TooComplex> {
        let Some(place) = edge.place else { return Ok(Vec::new()) };
        let shape = self.places.shape(place)?;
        let (tree, shapes) = (&*self.places.tree, &mut self.places.shapes);
        let (Node::Switch { cases, .. }, Some((id, shape))) = (tree.node(edge.from), shape) else {
            return Ok(Vec::new());
        };
        if let Some(&range) = tree.ranges(edge.from).get(edge.case as usize) {
            return Ok(vec![Finding::Range(range)]);
        }
        if let Some(case) = cases.get(edge.case as usize) {
            return Ok(Vec::from_iter(match &case.test {
                Test::Tag(label) => shapes.member(id, *label).map(Finding::Tag),
                Test::Literal(literal) => Some(Finding::Literal(literal.clone())),
                Test::Length(length) => Some(Finding::Length(*length)),
            }));
        }
        shapes.budget.spend(cases.len())?;
        let mut findings = Vec::new();
        match shape {
            Shape::Union { open } => {
                let tag = |case: &Case<_, _>| match case.test {
                    Test::Tag(label) => shapes.member(id, label),
                    Test::Literal(_) | Test::Length(_) => None,
                };
                let named: Vec<MemberId> = cases.iter().filter_map(tag).collect();
                let has_case = |tag| named.binary_search(&tag).is_ok();
                let (mut rest, mut has_hidden) = (shapes.members(id), false);
                while findings.len() < most
                    && let Some(tag) = shapes.find_buildable(rest.clone(), has_case)?
                {
                    if shapes.is_hidden(tag) {
                        has_hidden = true;
                    } else {
                        findings.push(Finding::Tag(tag));
                    }
                    rest.start = tag + 1;
                }
                findings.extend(has_hidden.then_some(Finding::HiddenTag));
                findings.extend(open.then_some(Finding::OtherTag));
            }
            Shape::List(_) => findings.extend(other_lengths(cases).take(most)),
            Shape::Integer | Shape::Array { .. } => unreachable!("their switches have no default"),
            Shape::Product | Shape::Other => findings.push(Finding::OtherLiteral(edge.from)),
        }
        findings.truncate(most);
        Ok(findings)
    }

    /// The pattern for the values at `place` that agree with `findings`.
    pub(crate) fn witness(
        &mut self,
        place: PlaceId,
        findings: &Findings<Literal>,
    ) -> Result<Witness<Host::Label, Literal>, TooComplex> {
        Ok(match findings.get(&place) {
            None => self.product_witness(place, findings)?,
            Some(&Finding::Tag(tag)) => {
                let label = self.places.shapes.label(tag);
                let count = self.places.shapes.types(tag).len() as u32;
                let steps = (0..count).map(|index| Step::Payload(label, index));
                Witness::Tag(label, Children(self.witnesses(place, steps, findings)?))
            }
            Some(Finding::OtherTag) => Witness::OtherTag,
            Some(Finding::HiddenTag) => Witness::HiddenTag,
            Some(&Finding::Range(range)) => Witness::Range(range),
            Some(&Finding::Length(length)) => self.elements_witness(place, length, findings)?,
            Some(&Finding::AtLeast(length)) => {
                // Elements that were not tested from the end belong to the prefix.
                let steps = (1..=length).rev().map(Step::ElementFromEnd);
                let mut suffix = self.witnesses(place, steps, findings)?;
                let free = suffix.iter().take_while(|&element| *element == Witness::Any).count();
                suffix.drain(..free);
                let prefix =
                    self.witnesses(place, (0..free as u32).map(Step::Element), findings)?;
                Witness::List { prefix: Children(prefix), suffix: Some(Children(suffix)) }
            }
            Some(Finding::Literal(literal)) => Witness::Literal(literal.clone()),
            Some(&Finding::OtherLiteral(switch)) => {
                let literals = self.literals(switch);
                self.spend(literals.len())?;
                Witness::OtherLiteral(literals)
            }
        })
    }

    /// A list or an array of a known length. The middle of an array, which no pattern names, is left
    /// out.
    fn elements_witness(
        &mut self,
        place: PlaceId,
        length: u32,
        findings: &Findings<Literal>,
    ) -> Result<Witness<Host::Label, Literal>, TooComplex> {
        let (mut front, mut back) = (length, 0);
        if let Some((_, Shape::Array { .. })) = self.places.shape(place)? {
            self.spend(self.matrix.patterns.len())?;
            (front, back) = self.matrix.longest_ends();
        }
        let mut elements = |indexes: Range<u32>| {
            self.witnesses(place, indexes.map(Step::Element), findings).map(Children)
        };
        Ok(if front + back < length {
            let prefix = elements(0..front)?;
            Witness::List { prefix, suffix: Some(elements(length - back..length)?) }
        } else {
            Witness::List { prefix: elements(0..length)?, suffix: None }
        })
    }

    fn literals(&self, switch: NodeId) -> Vec<Literal> {
        let Node::Switch { cases, .. } = self.places.tree.node(switch) else { return Vec::new() };
        let literal = |case: &Case<_, Literal>| match &case.test {
            Test::Literal(literal) => Some(literal.clone()),
            Test::Tag(_) | Test::Length(_) => None,
        };
        cases.iter().filter_map(literal).collect()
    }

    /// The fields of the product at `place`, if it is one and anything was found in it.
    fn product_witness(
        &mut self,
        place: PlaceId,
        findings: &Findings<Literal>,
    ) -> Result<Witness<Host::Label, Literal>, TooComplex> {
        let Some((product, Shape::Product)) = self.places.shape(place)? else {
            return Ok(Witness::Any);
        };
        let shapes = &self.places.shapes;
        let labels: Vec<_> = shapes.members(product).map(|field| shapes.label(field)).collect();
        let fields = self.witnesses(place, labels.iter().copied().map(Step::Field), findings)?;
        if fields.iter().all(|field| *field == Witness::Any) {
            return Ok(Witness::Any);
        }
        Ok(Witness::Product(labels.into_iter().zip(fields).collect()))
    }

    fn witnesses(
        &mut self,
        place: PlaceId,
        steps: impl Iterator<Item = Step<Host::Label>>,
        findings: &Findings<Literal>,
    ) -> Result<Vec<Witness<Host::Label, Literal>>, TooComplex> {
        let witness = |step| {
            self.spend(PART_STEPS)?;
            match self.places.find(place, step) {
                Some(part) => ensure_stack(|| self.witness(part, findings)),
                None => Ok(Witness::Any),
            }
        };
        steps.map(witness).collect()
    }
}

/// The lengths that take the default of a switch.
fn other_lengths<Label, Literal>(
    cases: &[Case<Label, Literal>],
) -> impl Iterator<Item = Finding<Literal>> {
    let length = |case: &Case<_, _>| match case.test {
        Test::Length(length) => Some(length),
        Test::Tag(_) | Test::Literal(_) => None,
    };
    let long = cases.last().and_then(length).map_or(0, |longest| longest + 1);
    let gaps = (0..long).filter(move |&it| cases.binary_search_by_key(&Some(it), length).is_err());
    gaps.map(Finding::Length).chain([Finding::AtLeast(long)])
}
