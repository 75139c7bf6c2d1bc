//! What the analysis asks of the compiler that embeds it.

use std::hash::Hash;
use std::ops::Range;

/// The host's type system.
///
/// Answers must not change during one [`Analysis`](crate::Analysis). Nothing is remembered from one
/// analysis to the next, so a type checker may go on refining its types between them.
pub trait Types {
    /// A handle to a type.
    type Ty: Copy + Eq + Hash;
    /// The name of a tag or of a field.
    type Label: Copy + Eq + Hash;

    /// Says what kind of type `ty` is, and lists its tags or fields in `members`.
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
}

/// Receives the tags of a union or the fields of a product. Results list them in the order given.
#[derive(Debug)]
pub struct Members<Label, Ty> {
    pub(crate) entries: Vec<Member<Label>>,
    pub(crate) types: Vec<Ty>,
}

/// A tag with its payloads, or a field with its one type.
#[derive(Clone, Debug)]
pub(crate) struct Member<Label> {
    pub(crate) label: Label,
    pub(crate) types: Range<usize>,
}

impl<Label, Ty> Members<Label, Ty> {
    pub(crate) fn new() -> Self {
        Self { entries: Vec::new(), types: Vec::new() }
    }

    /// Adds a tag to a union that does not have it yet.
    pub fn tag(&mut self, label: Label, payloads: impl IntoIterator<Item = Ty>) {
        let start = self.types.len();
        self.types.extend(payloads);
        self.entries.push(Member { label, types: start..self.types.len() });
    }

    /// Adds a field to a product that does not have it yet.
    pub fn field(&mut self, label: Label, ty: Ty) {
        self.tag(label, [ty]);
    }
}
