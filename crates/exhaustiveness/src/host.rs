//! What the analysis asks of the compiler that embeds it.

use std::hash::Hash;
use std::ops::{Range, RangeBounds};

use crate::{Integer, Interval};

/// The host's type system.
///
/// Answers must not change during one [`Analysis`](crate::Analysis). Nothing is remembered from one
/// analysis to the next, so a type checker may go on refining its types between them.
pub trait Types {
    /// A handle to a type.
    type Ty: Copy + Eq + Hash;
    /// The name of a tag or of a field.
    type Label: Copy + Eq + Hash;

    /// Says what kind of type `ty` is, and lists its tags, fields or values in `members`.
    ///
    /// It is called at most once for a handle in an analysis, and only where a pattern looks inside
    /// a value or the analysis has to know whether the type has any values.
    fn shape(&self, ty: Self::Ty, members: &mut Members<Self::Label, Self::Ty>) -> Shape<Self::Ty>;

    /// Whether two handles stand for one type. It decides where narrowing stops in a recursive
    /// type.
    fn same(&self, left: Self::Ty, right: Self::Ty) -> bool {
        left == right
    }
}

/// The outermost layer of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape<Ty> {
    /// One of the tags given to [`Members::tag`]. A pattern for any other tag matches nothing.
    Union {
        /// Whether a value may also have a tag that is not listed, and that no pattern names.
        open: bool,
    },
    /// All of the fields given to [`Members::field`]: a record, a tuple or a wrapper.
    Product,
    /// Any number of elements of this type.
    List(Ty),
    /// Anything else. It has values, and no set of literals covers them all.
    Other,
    /// One of the values given to [`Members::range`]: an integer or a character. Its patterns are
    /// made by [`Matrix::range`](crate::Matrix::range).
    Integer,
    /// A fixed number of elements, matched by list patterns that allow that length.
    Array {
        /// The type of each.
        element: Ty,
        /// How many there are.
        length: u32,
    },
}

/// Receives the tags of a union, the fields of a product or the values of an integer type. Results
/// list tags and fields in the order given.
#[derive(Debug)]
pub struct Members<Label, Ty> {
    pub(crate) entries: Vec<Member<Label>>,
    pub(crate) types: Vec<Ty>,
    pub(crate) ranges: Vec<Interval>,
}

/// A tag with its payloads, or a field with its one type.
#[derive(Clone, Debug)]
pub(crate) struct Member<Label> {
    pub(crate) label: Label,
    pub(crate) types: Range<usize>,
    pub(crate) is_hidden: bool,
    /// Whether its types count as having values, whatever they are.
    pub(crate) is_behind_reference: bool,
}

impl<Label, Ty> Members<Label, Ty> {
    pub(crate) fn new() -> Self {
        Self { entries: Vec::new(), types: Vec::new(), ranges: Vec::new() }
    }

    /// Adds a tag to a union that does not have it yet.
    pub fn tag(&mut self, label: Label, payloads: impl IntoIterator<Item = Ty>) {
        self.add(label, payloads);
    }

    /// Adds a tag that needs an arm like any other, but that a missing case names only where a
    /// pattern has. Elsewhere [`Witness::HiddenTag`](crate::Witness::HiddenTag) stands for it.
    pub fn hidden_tag(&mut self, label: Label, payloads: impl IntoIterator<Item = Ty>) {
        self.add(label, payloads).is_hidden = true;
    }

    /// Adds a field to a product that does not have it yet.
    pub fn field(&mut self, label: Label, ty: Ty) {
        self.add(label, [ty]);
    }

    /// Adds a field in which every type counts as having values, at any depth: what a reference
    /// points to, which may be invalid, or a private field, whose emptiness is a secret.
    ///
    /// So `&Ok(_)` does not cover a reference to a `Result` with an empty error type, and `&Err(_)`
    /// is not called unmatchable.
    pub fn reference(&mut self, label: Label, ty: Ty) {
        self.add(label, [ty]).is_behind_reference = true;
    }

    /// Adds values to an integer type: `0..=255` for a byte, two ranges for a Unicode scalar value,
    /// or `0..` for a type whose greatest value is not known.
    pub fn range<T: Copy + Into<Integer>>(&mut self, values: impl RangeBounds<T>) {
        self.ranges.push(Interval::new(values));
    }

    fn add(&mut self, label: Label, types: impl IntoIterator<Item = Ty>) -> &mut Member<Label> {
        let start = self.types.len();
        self.types.extend(types);
        let types = start..self.types.len();
        self.entries.push_mut(Member { label, types, is_hidden: false, is_behind_reference: false })
    }
}
