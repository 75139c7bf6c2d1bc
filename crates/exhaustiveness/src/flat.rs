//! Answers for the commonest kind of match, without a decision tree.
//!
//! ```text
//! Circle radius -> ...
//! Square _ -> ...
//! other -> ...
//! ```
//!
//! A match is *flat* if it has no guard, tests nothing but the outermost tag, and has no fault to
//! report. Then a name in a payload holds all of its type, and the last arm holds the tags that no
//! other took. Any other match, and any other question, goes to the tree.

use std::hash::Hash;

use crate::matrix::Pattern;
use crate::shapes::{MemberId, ShapeId};
use crate::{Analysis, Children, Extent, Occurrence, PatternId, PlaceId, Shape, TooComplex, Types};

/// Names are found by a scan, so a match with more patterns than this is not taken as flat.
const MOST_PATTERNS: usize = 128;

/// Some of the tags of a union that has at most 64.
#[derive(Clone, Copy, Debug)]
struct TagSet {
    first: MemberId,
    bits: u64,
}

impl TagSet {
    fn contains(self, tag: MemberId) -> bool {
        self.bits >> (tag - self.first) & 1 == 1
    }

    fn insert(&mut self, tag: MemberId) {
        self.bits |= 1 << (tag - self.first);
    }
}

/// A flat match.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flat {
    union: ShapeId,
    open: bool,
    /// The tags that have an arm of their own.
    named: TagSet,
    /// The name that the last arm gives the other tags.
    rest: Option<Occurrence>,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The match as a flat one, if it is.
    pub(crate) fn recognise_flat(&mut self) -> Result<Option<Flat>, TooComplex> {
        let matrix = self.matrix;
        let Some((last, earlier)) = matrix.arms.split_last() else { return Ok(None) };
        let has_rest = self.is_bare(last.pattern);
        let tagged = if has_rest { earlier } else { &matrix.arms };
        if tagged.is_empty()
            || matrix.patterns.len() > MOST_PATTERNS
            || matrix.arms.iter().any(|arm| arm.guarded)
        {
            return Ok(None);
        }
        let Some((union, Shape::Union { open })) = self.places.shape(PlaceId::ROOT)? else {
            return Ok(None);
        };
        let tags = self.places.shapes.members(union);
        if tags.len() > u64::BITS as usize {
            return Ok(None);
        }
        let mut named = TagSet { first: tags.start, bits: 0 };
        for arm in tagged {
            match self.whole_tag(arm.pattern, union) {
                Some(tag) if !named.contains(tag) && self.places.shapes.is_buildable(tag)? => {
                    named.insert(tag)
                }
                _ => return Ok(None),
            }
        }
        let needs_rest =
            open || self.places.shapes.find_buildable(tags, |tag| named.contains(tag))?.is_some();
        let rest = match matrix.get(last.pattern) {
            Pattern::Bind(occurrence, None) => Some(occurrence),
            Pattern::Wildcard
            | Pattern::Bind(..)
            | Pattern::Or(_)
            | Pattern::Tag(..)
            | Pattern::Product(_)
            | Pattern::List(_)
            | Pattern::Literal(_)
            | Pattern::Range(_) => None,
        };
        Ok((needs_rest == has_rest).then_some(Flat { union, open, named, rest }))
    }

    fn is_bare(&self, pattern: PatternId) -> bool {
        matches!(self.matrix.get(pattern), Pattern::Wildcard | Pattern::Bind(_, None))
    }

    /// The tag that a pattern takes all of, if that is what it does.
    fn whole_tag(&self, pattern: PatternId, union: ShapeId) -> Option<MemberId> {
        let Pattern::Tag(label, payloads) = self.matrix.get(pattern) else { return None };
        let tag = self.places.shapes.member(union, label)?;
        let payloads = payloads.of(&self.matrix.parts);
        let fits = payloads.len() == self.places.shapes.types(tag).len();
        (fits && payloads.iter().all(|&payload| self.is_bare(payload))).then_some(tag)
    }

    pub(crate) fn extent_flat(
        &mut self,
        flat: Flat,
        occurrence: Occurrence,
    ) -> Result<Extent<Host::Label>, TooComplex> {
        if flat.rest != Some(occurrence) {
            return Ok(Extent::Untested);
        }
        let shapes = &mut self.places.shapes;
        let mut tags = Vec::new();
        for tag in shapes.members(flat.union).filter(|&tag| !flat.named.contains(tag)) {
            if shapes.is_buildable(tag)? {
                let payloads = shapes.types(tag).iter().map(|_| Extent::Untested).collect();
                tags.push((shapes.label(tag), payloads));
            }
        }
        Ok(Extent::Union { tags: Children(tags), open: flat.open, has_every_tag: false })
    }

    pub(crate) fn is_recursive_flat(&self, flat: Flat, occurrence: Occurrence) -> bool {
        let (matrix, shapes) = (self.matrix, &self.places.shapes);
        let binds = |&part: &PatternId| matches!(matrix.get(part), Pattern::Bind(name, _) if name == occurrence);
        let payload = matrix.arms.iter().find_map(|arm| {
            let Pattern::Tag(label, payloads) = matrix.get(arm.pattern) else { return None };
            let index = payloads.of(&matrix.parts).iter().position(binds)?;
            Some(shapes.types(shapes.member(flat.union, label)?)[index])
        });
        let types = self.places.ty(PlaceId::ROOT).zip(payload);
        types.is_some_and(|(root, payload)| shapes.host.same(root, payload))
    }
}
