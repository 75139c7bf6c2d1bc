//! The generator's rough picture of types: kinds of value, and sets of tags.

use std::ops::{BitAnd, BitOr, Not};

use fastrand::Rng;

use super::Generator;
use crate::fuzz::pick;

pub(super) const TAG_COUNT: usize = 6;
/// The first tags never hold a row, so that values and annotations can end in them.
const LEAF_COUNT: usize = 3;

/// `A`, `B` and so on, by number.
pub(super) type Tag = usize;

pub(super) fn tag_name(tag: Tag) -> String {
    char::from(b'A' + tag as u8).to_string()
}

/// A type, with all unions alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Row,
    /// A result whose error is a row.
    Result,
    /// `U8`.
    Small,
    /// `U64`.
    Large,
    Text,
    /// A list of strings.
    Texts,
    /// A list of rows.
    Rows,
    /// A tuple of two rows.
    Pair,
    /// A record of a row and a string.
    Record,
}

pub(super) fn random_payloads(random: &mut Rng, tag: Tag) -> Vec<Kind> {
    use Kind::{Large, Pair, Record, Row, Rows, Small, Text, Texts};
    const FLAT: &[Kind] = &[Small, Small, Large, Text, Text, Texts];
    const NESTED: &[Kind] = &[Row, Row, Row, Row, Row, Row, Rows, Pair, Record];
    let (kinds, counts) = if tag < LEAF_COUNT {
        (FLAT, [0, 0, 0, 1, 1, 2])
    } else {
        (&[FLAT, NESTED].concat()[..], [0, 1, 1, 1, 1, 2])
    };
    (0..pick(random, &counts)).map(|_| pick(random, kinds)).collect()
}

/// Some of the tags, and perhaps "any other".
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TagSet(u8);

impl TagSet {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self(u8::MAX);
    pub(super) const LEAVES: Self = Self((1 << LEAF_COUNT) - 1);
    /// The tags that have names, without "any other".
    pub(super) const NAMED: Self = Self((1 << TAG_COUNT) - 1);

    pub(super) fn of(tag: Tag) -> Self {
        Self(1 << tag)
    }

    pub(super) fn random(random: &mut Rng) -> Self {
        Self(random.u8(..)) & Self::NAMED
    }

    pub(super) fn is_open(self) -> bool {
        self & !Self::NAMED != Self::NONE
    }

    pub(super) fn tags(self) -> Vec<Tag> {
        (0..TAG_COUNT).filter(|&tag| self & Self::of(tag) != Self::NONE).collect()
    }
}

impl BitOr for TagSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for TagSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for TagSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The outermost tags that a row may hold, or the error of a result, or the rows of a product.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flow {
    /// Those that it may hold whatever the function's subject is.
    pub(super) added: TagSet,
    /// Those that it may hold if the subject does.
    pub(super) passed: TagSet,
}

impl Flow {
    pub(super) const NONE: Self = Self::adding(TagSet::NONE);
    pub(super) const SUBJECT: Self = Self { added: TagSet::NONE, passed: TagSet::ALL };
    /// The guess for a row that was taken out of a payload.
    pub(super) const INNER: Self = Self::adding(TagSet::LEAVES);

    pub(super) const fn adding(added: TagSet) -> Self {
        Self { added, passed: TagSet::NONE }
    }

    pub(super) fn join(self, other: Self) -> Self {
        Self { added: self.added | other.added, passed: self.passed | other.passed }
    }

    pub(super) fn only(self, tags: TagSet) -> Self {
        Self { added: self.added & tags, passed: self.passed & tags }
    }

    /// What comes out of a function when this goes in.
    pub(super) fn through(self, function: Self) -> Self {
        self.only(function.passed).join(Self::adding(function.added))
    }
}

impl Generator<'_> {
    /// One of `tags`, unless there are none or the generator slips.
    pub(super) fn tag_among(&mut self, tags: TagSet) -> Tag {
        let choice = self.random.choice(tags.tags()).filter(|_| !self.slips());
        choice.unwrap_or_else(|| self.random.usize(..TAG_COUNT))
    }

    /// The payloads of one mention of a tag.
    pub(super) fn payloads_of(&mut self, tag: Tag) -> Vec<Kind> {
        if self.slips() { random_payloads(self.random, tag) } else { self.payloads[tag].clone() }
    }
}
