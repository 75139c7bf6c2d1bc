//! Decision trees, as the host reads them.
//!
//! [`Node`], [`Test`] and [`Step`] are exhaustive enums on purpose: a code generator has to handle
//! every variant, and should fail to compile if one is added.

use crate::storage::Run;
use crate::{Interval, Occurrence};

/// A node of a [`DecisionTree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// A number below [`DecisionTree::node_count`], and above that of every node that it leads to.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A part of the matched value. Equal paths have equal identifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlaceId(pub(crate) u32);

impl PlaceId {
    /// The matched value itself.
    pub const ROOT: Self = Self(0);

    /// A number below [`DecisionTree::place_count`], and above that of the place that holds it.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a part of the matched value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<Label, Ty> {
    /// The place that holds it and the way in from there, except for [`PlaceId::ROOT`].
    pub parent: Option<(PlaceId, Step<Label>)>,
    /// Its type, except in a field that the product lacks, and in the rest of an array.
    pub ty: Option<Ty>,
}

/// The way from a value to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<Label> {
    /// A payload of a tag, counted from 0.
    Payload(Label, u32),
    /// A field of a product.
    Field(Label),
    /// The element of a list that has this many before it.
    Element(u32),
    /// The element of a list at its length less this number, so that 1 is the last.
    ElementFromEnd(u32),
    /// A list without some elements at each end.
    Rest {
        /// How many are left out at the front.
        prefix: u32,
        /// How many are left out at the back.
        suffix: u32,
    },
}

/// What one case of a switch asks for. The cases of a switch are all of one kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test<Label, Literal> {
    /// The union has this tag.
    Tag(Label),
    /// The value equals this literal. For an integer, it lies in the interval that the literal was
    /// made from, which [`DecisionTree::ranges`] also gives.
    Literal(Literal),
    /// The list has exactly this length.
    Length(u32),
}

/// One way out of a switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case<Label, Literal> {
    /// When it is taken.
    pub test: Test<Label, Literal>,
    /// Where it leads.
    pub target: NodeId,
}

/// Gives a name its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Binding {
    /// The name.
    pub occurrence: Occurrence,
    /// The part of the matched value that it stands for.
    pub place: PlaceId,
}

/// One decision.
#[derive(Debug, PartialEq, Eq)]
pub enum Node<'a, Label, Literal> {
    /// Looks at a place. The switches on the way here have shown that the place exists.
    Switch {
        /// What to look at.
        place: PlaceId,
        /// Distinct cases: tags in the host's order, lengths or intervals in rising order, or
        /// literals.
        cases: &'a [Case<Label, Literal>],
        /// Where other values go, if there can be any. With one case and no default there is
        /// nothing to test at run time.
        default: Option<NodeId>,
    },
    /// An arm's pattern has matched. Several nodes may name one arm.
    Arm {
        /// Which arm.
        arm: usize,
        /// The names that the matching alternatives bind, ordered by occurrence.
        bindings: &'a [Binding],
        /// For an arm with a guard, where to go if the guard fails.
        fallback: Option<NodeId>,
    },
    /// No arm matches. In a match without missing cases, this is only ever the whole tree, for a
    /// type that has no values.
    Fail,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StoredNode {
    Switch { place: PlaceId, cases: Run, default: Option<NodeId> },
    Arm { arm: u32, bindings: Run, fallback: Option<NodeId> },
    Fail,
}

/// The intervals of the cases of each switch on an integer.
#[derive(Clone, Debug, Default)]
pub(crate) struct SwitchRanges {
    /// Ordered.
    switches: Vec<(NodeId, Run)>,
    intervals: Vec<Interval>,
}

impl SwitchRanges {
    pub(crate) fn add(&mut self, switch: NodeId, intervals: impl Iterator<Item = Interval>) {
        self.switches.push((switch, Run::append(&mut self.intervals, intervals)));
    }
}

/// How much a tree held at some time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    nodes: usize,
    cases: usize,
    bindings: usize,
    switches: usize,
    intervals: usize,
}

/// The tests that pick an arm.
///
/// No path tests a place twice, and some value takes every path. Equal subtrees are one node, so a
/// code generator should give each node one block.
#[derive(Clone, Debug)]
pub struct DecisionTree<Label, Literal, Ty> {
    /// Children come before their parents, and the root is last.
    pub(crate) nodes: Vec<StoredNode>,
    pub(crate) cases: Vec<Case<Label, Literal>>,
    pub(crate) bindings: Vec<Binding>,
    pub(crate) places: Vec<Place<Label, Ty>>,
    pub(crate) ranges: SwitchRanges,
}

impl<Label, Literal, Ty> DecisionTree<Label, Literal, Ty> {
    pub(crate) fn new() -> Self {
        Self {
            nodes: Vec::new(),
            cases: Vec::new(),
            bindings: Vec::new(),
            places: Vec::new(),
            ranges: SwitchRanges::default(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.shrink_to(Size::default());
        self.places.clear();
    }

    pub(crate) fn size(&self) -> Size {
        Size {
            nodes: self.nodes.len(),
            cases: self.cases.len(),
            bindings: self.bindings.len(),
            switches: self.ranges.switches.len(),
            intervals: self.ranges.intervals.len(),
        }
    }

    /// Drops the nodes that were added since the tree had this size.
    pub(crate) fn shrink_to(&mut self, size: Size) {
        self.nodes.truncate(size.nodes);
        self.cases.truncate(size.cases);
        self.bindings.truncate(size.bindings);
        self.ranges.switches.truncate(size.switches);
        self.ranges.intervals.truncate(size.intervals);
    }

    pub(crate) fn add(&mut self, node: StoredNode) -> NodeId {
        self.nodes.push(node);
        self.root()
    }

    /// Where matching starts.
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every node, the root first and each before all that it leads to.
    pub fn node_ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<Label, Literal, Ty> {
        (0..self.nodes.len() as u32).rev().map(NodeId)
    }

    /// What a node does.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_, Label, Literal> {
        match self.nodes[id.index()] {
            StoredNode::Switch { place, cases, default } => {
                Node::Switch { place, cases: cases.of(&self.cases), default }
            }
            StoredNode::Arm { arm, bindings, fallback } => {
                Node::Arm { arm: arm as usize, bindings: bindings.of(&self.bindings), fallback }
            }
            StoredNode::Fail => Node::Fail,
        }
    }

    /// The nodes that a node leads to, once for each way: its cases, then its default or fallback.
    pub fn successors(&self, id: NodeId) -> impl DoubleEndedIterator<Item = NodeId> {
        let (cases, last) = match self.node(id) {
            Node::Switch { cases, default, .. } => (cases, default),
            Node::Arm { fallback, .. } => (&[][..], fallback),
            Node::Fail => (&[][..], None),
        };
        cases.iter().map(|case| case.target).chain(last)
    }

    /// For a switch on an integer, the interval of each case. They hold every value of the type, so
    /// it has no default. Any other node has none.
    pub fn ranges(&self, id: NodeId) -> &[Interval] {
        let SwitchRanges { switches, intervals } = &self.ranges;
        let found = switches.binary_search_by_key(&id, |switch| switch.0);
        found.map_or(&[], |index| switches[index].1.of(intervals))
    }

    /// How many places there are.
    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    /// Where a place is.
    pub fn place(&self, id: PlaceId) -> &Place<Label, Ty> {
        &self.places[id.index()]
    }
}
