//! Writes a decision tree as text.
//!
//! ```text
//! #0: test it
//!   Ok -> arm 0 (x = it.Ok.0)
//!   Err -> #1
//! #1: arm 1 (e = it.Err.0) if its guard holds, else no match
//! ```

use std::fmt::Write;

use crate::{Binding, DecisionTree, Node, NodeId, Occurrence, PlaceId, Step, Test};

/// A longer path starts from the number of a place instead of from the root.
const LONGEST_PATH: usize = 16;

/// How the host writes what is its own.
pub trait Notation<Label, Literal> {
    /// A tag or a field.
    fn label(&self, label: Label) -> String;
    /// A literal.
    fn literal(&self, literal: &Literal) -> String;
    /// The name that is bound.
    fn name(&self, occurrence: Occurrence) -> String;
}

impl<Label: Copy, Literal, Ty> DecisionTree<Label, Literal, Ty> {
    /// The tree as lines of text: a numbered paragraph for each switch and each guard.
    pub fn render(&self, notation: &impl Notation<Label, Literal>) -> String {
        let mut numbers = vec![None; self.node_count()];
        let numbered = self.node_ids().filter(|&node| self.successors(node).next().is_some());
        for (number, node) in numbered.enumerate() {
            numbers[node.index()] = Some(number);
        }
        let mut text = String::new();
        // Writing to a `String` cannot fail.
        let _ = Renderer { tree: self, notation, numbers }.write(&mut text);
        text
    }

    /// A place as [`render`](Self::render) writes it, such as `it.Ok.0[-1]`.
    pub fn render_place(&self, place: PlaceId, notation: &impl Notation<Label, Literal>) -> String {
        Renderer { tree: self, notation, numbers: Vec::new() }.place(place)
    }

    /// A test as [`render`](Self::render) writes it.
    pub fn render_test(
        &self,
        test: &Test<Label, Literal>,
        notation: &impl Notation<Label, Literal>,
    ) -> String {
        Renderer { tree: self, notation, numbers: Vec::new() }.test(test)
    }
}

struct Renderer<'a, Label, Literal, Ty> {
    tree: &'a DecisionTree<Label, Literal, Ty>,
    notation: &'a dyn Notation<Label, Literal>,
    numbers: Vec<Option<usize>>,
}

impl<Label: Copy, Literal, Ty> Renderer<'_, Label, Literal, Ty> {
    fn write(&self, text: &mut String) -> std::fmt::Result {
        for node in self.tree.node_ids() {
            let name = || self.reference(node);
            match self.tree.node(node) {
                Node::Switch { place, cases, default } => {
                    writeln!(text, "{}: test {}", name(), self.place(place))?;
                    for case in cases {
                        writeln!(
                            text,
                            "  {} -> {}",
                            self.test(&case.test),
                            self.reference(case.target)
                        )?;
                    }
                    if let Some(default) = default {
                        writeln!(text, "  _ -> {}", self.reference(default))?;
                    }
                }
                Node::Arm { arm, bindings, fallback: Some(fallback) } => {
                    let (arm, fallback) = (self.arm(arm, bindings), self.reference(fallback));
                    writeln!(text, "{}: {arm} if its guard holds, else {fallback}", name())?;
                }
                _ if node == self.tree.root() => writeln!(text, "{}", name())?,
                Node::Arm { .. } | Node::Fail => {}
            }
        }
        Ok(())
    }

    /// The number of a node, or the node itself if it leads nowhere.
    fn reference(&self, node: NodeId) -> String {
        match (self.numbers[node.index()], self.tree.node(node)) {
            (Some(number), _) => format!("#{number}"),
            (None, Node::Arm { arm, bindings, .. }) => self.arm(arm, bindings),
            (None, _) => "no match".to_owned(),
        }
    }

    fn arm(&self, arm: usize, bindings: &[Binding]) -> String {
        let binding = |binding: &Binding| {
            format!("{} = {}", self.notation.name(binding.occurrence), self.place(binding.place))
        };
        let bindings: Vec<_> = bindings.iter().map(binding).collect();
        if bindings.is_empty() {
            format!("arm {arm}")
        } else {
            format!("arm {arm} ({})", bindings.join(", "))
        }
    }

    fn test(&self, test: &Test<Label, Literal>) -> String {
        match test {
            Test::Tag(tag) => self.notation.label(*tag),
            Test::Literal(literal) => self.notation.literal(literal),
            Test::Length(length) => format!("length {length}"),
        }
    }

    fn place(&self, mut place: PlaceId) -> String {
        let mut pieces = Vec::new();
        while pieces.len() < LONGEST_PATH
            && let Some((parent, step)) = self.tree.place(place).parent
        {
            pieces.push(self.step(step));
            place = parent;
        }
        pieces.push(if place == PlaceId::ROOT {
            "it".to_owned()
        } else {
            format!("${}", place.index())
        });
        pieces.into_iter().rev().collect()
    }

    fn step(&self, step: Step<Label>) -> String {
        match step {
            Step::Payload(tag, index) => format!(".{}.{index}", self.notation.label(tag)),
            Step::Field(field) => format!(".{}", self.notation.label(field)),
            Step::Element(index) => format!("[{index}]"),
            Step::ElementFromEnd(index) => format!("[-{index}]"),
            Step::Rest { prefix, suffix: 0 } => format!("[{prefix}..]"),
            Step::Rest { prefix, suffix } => format!("[{prefix}..-{suffix}]"),
        }
    }
}
