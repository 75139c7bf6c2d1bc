//! The two forms of the answer to "what can reach this name?".
//!
//! [`Extent`] is the full answer. [`Reach`] is the part of it that lies outside any product, which
//! suits a language whose records do not narrow.

use crate::storage::ensure_stack;
use crate::{Children, Interval};

/// The part of a type that can reach a name, at every position that the match tests.
///
/// A position is *tested* if some pattern of the match has a tag or a range there or inside it,
/// whether or not that pattern is ever reached. All the elements of a list are one position.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent<Label> {
    /// Every value of a type that the match does not test. Narrowing also stops with this at a list
    /// and at a recursion point.
    Untested,
    /// No value. This is only ever the whole answer, never that for a payload or a field.
    Nothing,
    /// A tested union.
    #[non_exhaustive]
    Union {
        /// The tags that can get there, in the host's order, each with what can be in its payloads.
        tags: Children<(Label, Children<Extent<Label>>)>,
        /// Whether the unlisted tags of an open union can get there.
        open: bool,
        /// Whether every tag that can be built gets there, the unlisted ones too. Its payloads may
        /// still have lost some.
        has_every_tag: bool,
    },
    /// A product with tested fields.
    #[non_exhaustive]
    Product {
        /// The tested fields, in the host's order, also those that have lost nothing. There is at
        /// least one, and none is [`Extent::Untested`].
        fields: Children<(Label, Extent<Label>)>,
    },
    /// A tested integer.
    #[non_exhaustive]
    Ranges {
        /// The values that can get there, in as few intervals as can be and in rising order.
        ranges: Vec<Interval>,
        /// Whether those are all the values of the type.
        has_every_value: bool,
    },
}

/// The part of a type that can reach a name, down to the first product.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach<Label> {
    /// Every value of the type, or else the type is not one that narrows: only unions do, and not
    /// at or under a recursion point.
    All,
    /// No value. This is only ever the whole answer, never that for a payload.
    Nothing,
    /// Some values of a union, and not all.
    Tags {
        /// The tags that can get there, in the host's order.
        tags: Children<Survivor<Label>>,
        /// Whether the unlisted tags of an open union can get there.
        open: bool,
    },
}

/// A tag that can reach a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survivor<Label> {
    /// The tag.
    pub tag: Label,
    /// What can be in each of its payloads when it does.
    pub payloads: Children<Reach<Label>>,
}

impl<Label: Copy> Extent<Label> {
    /// What is left of the answer if every product and integer counts as whole.
    pub(crate) fn outside_products(&self) -> Reach<Label> {
        match *self {
            Self::Untested | Self::Product { .. } | Self::Ranges { .. } => Reach::All,
            Self::Nothing => Reach::Nothing,
            Self::Union { ref tags, open, has_every_tag } => {
                let survivor = |(tag, payloads): &(Label, Children<Self>)| Survivor {
                    tag: *tag,
                    payloads: ensure_stack(|| {
                        payloads.iter().map(Self::outside_products).collect()
                    }),
                };
                let tags: Children<_> = tags.iter().map(survivor).collect();
                let is_whole = has_every_tag
                    && tags.iter().flat_map(|tag| &tag.payloads).all(|it| matches!(it, Reach::All));
                if is_whole { Reach::All } else { Reach::Tags { tags, open } }
            }
        }
    }
}
