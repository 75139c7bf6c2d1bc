//! The rows that the tree builder works on.
//!
//! A row is what is left of one arm after some tests: the tests that it still needs, and the names
//! that it has bound. After the test `Ok`, the arm `Ok (A, x)` is the row "`A` at `Ok.0.0`, with
//! `x` at `Ok.0.1`". Wildcards are not stored, so a row costs what it tests and not what the type
//! holds. Both lists are linked and never changed, so that a row shares them with the row it came
//! from.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::Budget;
use crate::storage::{Run, reset};
use crate::{Binding, NodeId, PatternId, PlaceId, TooComplex};

/// What storing a row costs.
const ROW_STEPS: usize = 2;

pub(crate) type RowId = usize;

/// An index into one of the linked lists, or [`END`].
pub(crate) type Link = u32;
pub(crate) const END: Link = Link::MAX;

/// A pattern that the value at a place has yet to match: a tag, literal, range, list or
/// or-pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Obligation {
    pub(crate) place: PlaceId,
    pub(crate) pattern: PatternId,
}

#[derive(Clone, Copy, Debug)]
struct Cell<Item> {
    item: Item,
    next: Link,
    /// The sum of the hashes of the items from here on, which their order does not affect.
    hash: u32,
}

/// Linked lists that share their tails.
#[derive(Debug)]
pub(crate) struct Lists<Item>(Vec<Cell<Item>>);

impl<Item: Copy + Hash> Lists<Item> {
    pub(crate) fn prepend(&mut self, item: Item, next: Link) -> Link {
        // The hasher is close to linear, so sums of its plain results would often collide.
        let plain = FxBuildHasher.hash_one(item);
        let hash = (plain.wrapping_mul(plain | 1) >> 32) as u32;
        self.0.push(Cell { item, next, hash: hash.wrapping_add(self.hash(next)) });
        self.0.len() as Link - 1
    }

    /// The first item of a list, and the rest.
    pub(crate) fn split(&self, list: Link) -> Option<(Item, Link)> {
        self.0.get(list as usize).map(|cell| (cell.item, cell.next))
    }

    pub(crate) fn items(&self, mut list: Link) -> impl Iterator<Item = Item> {
        std::iter::from_fn(move || {
            let (item, next) = self.split(list)?;
            list = next;
            Some(item)
        })
    }

    fn hash(&self, list: Link) -> u32 {
        self.0.get(list as usize).map_or(0, |cell| cell.hash)
    }

    /// Walks two lists in step until they join, and says whether `visit` accepted each pair on the
    /// way.
    fn all_until_shared(
        &self,
        mut left: Link,
        mut right: Link,
        budget: &mut Budget,
        mut visit: impl FnMut(Item, Item) -> bool,
    ) -> Result<bool, TooComplex> {
        while left != right {
            budget.spend(1)?;
            match (self.split(left), self.split(right)) {
                (Some(one), Some(other)) if visit(one.0, other.0) => {
                    (left, right) = (one.1, other.1)
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) arm: u32,
    /// In the order of the source.
    pub(crate) obligations: Link,
    /// In no particular order.
    pub(crate) bindings: Link,
    /// The row that this one was made from, or [`END`].
    origin: u32,
    /// The alternative that was chosen to make it.
    pub(crate) alternative: Option<PatternId>,
    /// Whether some value ends up at this row or at one made from it.
    reached: bool,
}

impl Row {
    pub(crate) fn new(arm: usize) -> Self {
        let arm = arm as u32;
        Self {
            arm,
            obligations: END,
            bindings: END,
            origin: END,
            alternative: None,
            reached: false,
        }
    }
}

/// All rows of one analysis. The first are those of the arms, in order.
#[derive(Debug)]
pub(crate) struct Rows {
    rows: Vec<Row>,
    pub(crate) obligations: Lists<Obligation>,
    pub(crate) bindings: Lists<Binding>,
    /// The runs of rows that have a subtree already, by hash.
    decided: FxHashMap<u64, (Run, NodeId)>,
    /// For each pattern, whether it is an alternative that some value ends up at.
    taken: Vec<bool>,
}

impl Rows {
    pub(crate) fn new() -> Self {
        Self {
            rows: Vec::new(),
            obligations: Lists(Vec::new()),
            bindings: Lists(Vec::new()),
            decided: FxHashMap::default(),
            taken: Vec::new(),
        }
    }

    pub(crate) fn clear(&mut self, patterns: usize) {
        self.rows.clear();
        self.obligations.0.clear();
        self.bindings.0.clear();
        reset(&mut self.decided);
        self.taken.clear();
        self.taken.resize(patterns, false);
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn get(&self, id: RowId) -> Row {
        self.rows[id]
    }

    pub(crate) fn push(&mut self, row: Row, budget: &mut Budget) -> Result<RowId, TooComplex> {
        budget.spend(ROW_STEPS)?;
        self.rows.push(row);
        Ok(self.rows.len() - 1)
    }

    /// A copy of a row that remembers where it came from.
    pub(crate) fn derive(&self, id: RowId) -> Row {
        Row { origin: id as u32, alternative: None, reached: false, ..self.rows[id] }
    }

    /// Records that some value ends up at a row, and so at every row that led to it.
    pub(crate) fn reach(&mut self, mut id: RowId) {
        while let Some(row) = self.rows.get_mut(id).filter(|row| !row.reached) {
            row.reached = true;
            if let Some(alternative) = row.alternative {
                self.taken[alternative.index()] = true;
            }
            id = row.origin as RowId;
        }
    }

    pub(crate) fn is_reached(&self, id: RowId) -> bool {
        self.rows[id].reached
    }

    pub(crate) fn is_taken(&self, alternative: PatternId) -> bool {
        self.taken[alternative.index()]
    }

    /// Whether `earlier` evidently takes all that `later` does, to the same arm and the same guard.
    pub(crate) fn subsumes(
        &self,
        earlier: Row,
        mut later: Row,
        budget: &mut Budget,
    ) -> Result<bool, TooComplex> {
        if earlier.obligations == END {
            later.obligations = END;
        }
        self.same(earlier, later, budget)
    }

    /// Whether two rows match the same values, with the same outcome.
    fn same(&self, one: Row, other: Row, budget: &mut Budget) -> Result<bool, TooComplex> {
        let equal = |left, right| left == right;
        if self.summary(one) != self.summary(other)
            || !self.obligations.all_until_shared(
                one.obligations,
                other.obligations,
                budget,
                equal,
            )?
        {
            return Ok(false);
        }
        let (mut lefts, mut rights) = (Vec::new(), Vec::new());
        let keep = |left, right| {
            lefts.push(left);
            rights.push(right);
            true
        };
        let same_length =
            self.bindings.all_until_shared(one.bindings, other.bindings, budget, keep)?;
        lefts.sort_unstable();
        rights.sort_unstable();
        Ok(same_length && lefts == rights)
    }

    /// A fingerprint, which is equal for rows that are the [same](Self::same).
    fn summary(&self, row: Row) -> (u32, u32, u32) {
        (row.arm, self.obligations.hash(row.obligations), self.bindings.hash(row.bindings))
    }

    pub(crate) fn hash(&self, run: Run) -> u64 {
        let fold = |hash: u64, row: &Row| FxBuildHasher.hash_one((hash, self.summary(*row)));
        run.of(&self.rows).iter().fold(run.len() as u64, fold)
    }

    /// The subtree of an earlier run of the same rows, if there was one. The rows of `run` then
    /// count as reached wherever their twins were.
    pub(crate) fn recall(
        &mut self,
        run: Run,
        hash: u64,
        budget: &mut Budget,
    ) -> Result<Option<NodeId>, TooComplex> {
        let Some(&(twins, node)) = self.decided.get(&hash).filter(|(it, _)| it.len() == run.len())
        else {
            return Ok(None);
        };
        for (row, twin) in run.range().zip(twins.range()) {
            if !self.same(self.rows[row], self.rows[twin], budget)? {
                return Ok(None);
            }
        }
        for (row, twin) in run.range().zip(twins.range()) {
            if self.rows[twin].reached {
                self.reach(row);
            }
        }
        Ok(Some(node))
    }

    pub(crate) fn remember(&mut self, run: Run, hash: u64, node: NodeId) {
        self.decided.insert(hash, (run, node));
    }
}
