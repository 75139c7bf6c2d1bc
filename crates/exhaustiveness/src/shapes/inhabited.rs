//! Works out which types have values.
//!
//! `[Ok Str, Err []]` has values because `Ok` has, while `Err` can never be built. A type is taken
//! to have values while it is itself being examined, so `[Wrap a] as a` has them: that errs on the
//! side of asking for a branch.
//!
//! In `Nest<T> { More(Nest<(T, T)>), Leaf(T) }` no type repeats, and a search in depth would follow
//! `More` for ever. So a search that has taken many steps starts again by iterative deepening,
//! which finds `Leaf` wherever it is declared. A type that is still undecided after [`MOST_STEPS`]
//! unfolds without end, as far as can be told, and has values as a recursive one has.

use std::ops::Range;

use super::{MemberId, ShapeId, Shapes};
use crate::storage::ensure_stack;
use crate::{Shape, TooComplex, Types};

/// How many steps a search may take before it turns to deepening.
const FEW_STEPS: u64 = 1 << 12;
/// How many it may take after that.
const MOST_STEPS: u64 = 1 << 20;

/// What is known of whether a type has values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Unknown,
    Pending {
        relied_on: bool,
    },
    /// This round did not find out, with this much depth left.
    Undecided {
        round: u32,
        depth: u32,
    },
    Known(bool),
}

/// The state of the searches of one analysis.
#[derive(Debug, Default)]
pub(super) struct Searches {
    /// The types found to have values, in order. Each may rest on one that is still pending.
    provisional: Vec<ShapeId>,
    round: u32,
    /// The round looks into no type once fewer steps than this are left.
    floor: u64,
    /// Whether a search was given up. The later ones are then kept short.
    met_endless_type: bool,
}

impl Searches {
    pub(super) fn clear(&mut self) {
        self.provisional.clear();
        self.round = 0;
        self.met_endless_type = false;
    }

    fn most_steps(&self) -> u64 {
        if self.met_endless_type { FEW_STEPS } else { MOST_STEPS }
    }
}

/// An answer, or `None` if the bounds of the round kept it from being found.
type Found = Result<Option<bool>, TooComplex>;

impl<Host: Types> Shapes<'_, Host> {
    /// Whether a tag can be built, or a field filled.
    pub(crate) fn is_buildable(&mut self, member: MemberId) -> Result<bool, TooComplex> {
        for index in 0..self.trusted_types(member).len() {
            if !self.is_inhabited(self.types(member)[index])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first of `members` that can be built and is not `excluded`.
    pub(crate) fn find_buildable(
        &mut self,
        members: Range<MemberId>,
        excluded: impl Fn(MemberId) -> bool,
    ) -> Result<Option<MemberId>, TooComplex> {
        for member in members {
            self.budget.spend(1)?;
            if !excluded(member) && self.is_buildable(member)? {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    /// Whether a list can be longer than the empty one.
    pub(crate) fn has_elements(
        &mut self,
        list: ShapeId,
        element: Host::Ty,
    ) -> Result<bool, TooComplex> {
        Ok(self.is_behind_reference(list) || self.is_inhabited(element)?)
    }

    pub(crate) fn is_inhabited(&mut self, ty: Host::Ty) -> Result<bool, TooComplex> {
        self.budget.spend(1)?;
        let id = self.describe(ty)?;
        if let Answer::Known(answer) = self.tables.entries[id.0].inhabited {
            return Ok(answer);
        }
        match self.round(id, u32::MAX, self.budget.0.saturating_sub(FEW_STEPS))? {
            Some(answer) => Ok(answer),
            None => self.deepen(id),
        }
    }

    #[cold]
    fn deepen(&mut self, id: ShapeId) -> Result<bool, TooComplex> {
        let floor = self.budget.0.saturating_sub(self.tables.searches.most_steps());
        let mut depth = 1_u32;
        while self.budget.0 >= floor {
            if let Some(answer) = self.round(id, depth, floor)? {
                return Ok(answer);
            }
            depth = depth.saturating_mul(2);
        }
        self.tables.entries[id.0].inhabited = Answer::Known(true);
        self.tables.searches.met_endless_type = true;
        Ok(true)
    }

    #[inline]
    fn round(&mut self, id: ShapeId, depth: u32, floor: u64) -> Found {
        self.tables.searches.round += 1;
        self.tables.searches.floor = floor;
        self.settle(id, depth)
    }

    fn search(&mut self, ty: Host::Ty, depth: u32) -> Found {
        self.budget.spend(1)?;
        let id = self.describe(ty)?;
        let tables = &mut *self.tables;
        let is_too_far = depth == 0 || self.budget.0 < tables.searches.floor;
        let entry = &mut tables.entries[id.0];
        match entry.inhabited {
            Answer::Known(answer) => Ok(Some(answer)),
            Answer::Pending { .. } => {
                entry.inhabited = Answer::Pending { relied_on: true };
                Ok(Some(true))
            }
            Answer::Undecided { round, depth: tried }
                if round == tables.searches.round && depth <= tried =>
            {
                Ok(None)
            }
            _ if is_too_far => Ok(None),
            Answer::Unknown | Answer::Undecided { .. } => ensure_stack(|| self.settle(id, depth)),
        }
    }

    fn settle(&mut self, id: ShapeId, depth: u32) -> Found {
        let checkpoint = self.tables.searches.provisional.len();
        self.tables.entries[id.0].inhabited = Answer::Pending { relied_on: false };
        let answer = self.has_value(id, depth - 1)?;
        let (entries, searches) = (&mut self.tables.entries, &mut self.tables.searches);
        if answer == Some(true) {
            searches.provisional.push(id);
        } else if entries[id.0].inhabited == (Answer::Pending { relied_on: true }) {
            for doubtful in searches.provisional.drain(checkpoint..) {
                entries[doubtful.0].inhabited = Answer::Unknown;
            }
        }
        let undecided = Answer::Undecided { round: searches.round, depth };
        entries[id.0].inhabited = answer.map_or(undecided, Answer::Known);
        Ok(answer)
    }

    fn has_value(&mut self, id: ShapeId, depth: u32) -> Found {
        let members = self.members(id);
        match self.shape(id) {
            Shape::Product => self.until(false, members, |this, field| this.fills(field, depth)),
            // A bare tag settles it without a look at any other type.
            Shape::Union { .. } if members.clone().any(|tag| self.types(tag).is_empty()) => {
                Ok(Some(true))
            }
            Shape::Union { .. } => self.until(true, members, |this, tag| {
                this.budget.spend(1)?;
                this.fills(tag, depth)
            }),
            Shape::Array { length: 0, .. } => Ok(Some(true)),
            Shape::Array { element, .. } => self.search(element, depth),
            Shape::Integer | Shape::List(_) | Shape::Other => {
                unreachable!("these are known at once")
            }
        }
    }

    /// Whether all the types of a member have values.
    fn fills(&mut self, member: MemberId, depth: u32) -> Found {
        let indexes = 0..self.trusted_types(member).len();
        self.until(false, indexes, |this, index| this.search(this.types(member)[index], depth))
    }

    /// Asks about each item until one gives the `decisive` answer. That is Kleene's "or" for `true`,
    /// and his "and" for `false`.
    #[inline]
    fn until(
        &mut self,
        decisive: bool,
        items: Range<usize>,
        ask: impl Fn(&mut Self, usize) -> Found,
    ) -> Found {
        let mut answer = Some(!decisive);
        for item in items {
            match ask(self, item)? {
                Some(found) if found == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => answer = None,
            }
        }
        Ok(answer)
    }

    /// Whether a walk over all of `ty` ends, and meets no recursive type.
    pub(crate) fn is_finite(&mut self, ty: Host::Ty) -> Result<bool, TooComplex> {
        let floor = self.budget.0.saturating_sub(self.tables.searches.most_steps());
        self.ends_before(ty, floor)
    }

    fn ends_before(&mut self, ty: Host::Ty, floor: u64) -> Result<bool, TooComplex> {
        self.budget.spend(1)?;
        let id = self.describe(ty)?;
        if let Some(answer) = self.tables.entries[id.0].finite {
            return Ok(answer);
        }
        // Meeting the type again while inside it is what makes it infinite.
        self.tables.entries[id.0].finite = Some(false);
        let answer = self.budget.0 >= floor && ensure_stack(|| self.parts_end_before(id, floor))?;
        self.tables.entries[id.0].finite = Some(answer);
        Ok(answer)
    }

    fn parts_end_before(&mut self, id: ShapeId, floor: u64) -> Result<bool, TooComplex> {
        if let Shape::List(element) | Shape::Array { element, .. } = self.shape(id) {
            return self.ends_before(element, floor);
        }
        for member in self.members(id) {
            for index in 0..self.types(member).len() {
                if !self.ends_before(self.types(member)[index], floor)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
