//! Where instructions come from: a place in source, and the calls that it was inlined through.
//!
//! ```text
//! double = |n| n * 2
//! main = double(21)         v2: U64 = multiply v0, v1    @ double:1:14 < main:2:8
//! ```
//!
//! An [`Origin`] is a node in one table for the whole program: either a position, or a pair of an
//! origin in a callee and the origin of the call. So inlining adds at most one node for each
//! instruction that it copies, however long the two chains are that it joins.

use rustc_hash::FxHashMap;

/// The name of a chain of positions in [`Origins`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin(u32);

impl Origin {
    /// The origin of generated code: a chain of no positions.
    pub const NONE: Self = Self(0);
}

/// A function of the source program. Unlike a [`Function`](crate::Function) it is never copied,
/// renamed or dropped.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Routine {
    /// A name for people to read.
    pub name: String,
    /// The name of the file that it is written in.
    pub file: String,
    /// Whether it belongs to the library, and not to the user.
    pub is_library: bool,
}

/// The name of a [`Routine`] in [`Origins`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoutineId(u32);

impl RoutineId {
    /// The routine's place in [`Origins::routines`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place in source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The function that it is in, which gives the file.
    pub routine: RoutineId,
    /// The line of the file, counted from 1.
    pub line: u32,
    /// The column, counted from 1.
    pub column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    At(Position),
    Inlined { inner: Origin, call: Origin },
}

/// The table of a program's origins. A node refers only to those before it.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    routines: Vec<Routine>,
    routine_ids: FxHashMap<Routine, RoutineId>,
    /// The node of `Origin(n)` is at `n - 1`.
    nodes: Vec<Node>,
}

impl Origins {
    /// The name of a routine, which is the same for equal ones.
    pub fn routine(&mut self, routine: Routine) -> RoutineId {
        *self.routine_ids.entry(routine).or_insert_with_key(|routine| {
            self.routines.push(routine.clone());
            RoutineId(self.routines.len() as u32 - 1)
        })
    }

    /// Every routine, in the order of [`RoutineId::index`].
    pub fn routines(&self) -> &[Routine] {
        &self.routines
    }

    /// An origin for code that is written at a position.
    ///
    /// # Panics
    ///
    /// If the position's routine is not in this table.
    pub fn at(&mut self, position: Position) -> Origin {
        assert!(position.routine.index() < self.routines.len(), "the routine is another table's");
        self.nodes.push(Node::At(position));
        Origin(self.nodes.len() as u32)
    }

    /// The position of some code, and then those of the calls that it was inlined through, from the
    /// innermost out. The chain can be exponentially longer than the program, so take what you need.
    ///
    /// # Panics
    ///
    /// If the origin is not in this table.
    pub fn chain(&self, origin: Origin) -> impl Iterator<Item = Position> {
        let mut pending = vec![origin];
        std::iter::from_fn(move || {
            loop {
                match self.node(pending.pop()?)? {
                    Node::At(position) => return Some(position),
                    Node::Inlined { inner, call } => pending.extend([call, inner]),
                }
            }
        })
    }

    /// Starts to make origins for inlined code, without changing the table yet.
    pub fn draft(&self) -> InlinedOrigins {
        InlinedOrigins { base: self.nodes.len() as u32, pairs: Vec::new() }
    }

    /// Adds the origins of a draft. Other drafts may have been committed since it was started, so
    /// its origins get new names: pass every origin in `users` that may be one of them.
    pub fn commit<'a>(
        &mut self,
        draft: InlinedOrigins,
        users: impl Iterator<Item = &'a mut Origin>,
    ) {
        let shift = self.nodes.len() as u32 - draft.base;
        let renamed = |old: Origin| if old.0 > draft.base { Origin(old.0 + shift) } else { old };
        if shift > 0 && !draft.pairs.is_empty() {
            users.for_each(|origin| *origin = renamed(*origin));
        }
        let node = |&(inner, call)| Node::Inlined { inner: renamed(inner), call: renamed(call) };
        self.nodes.extend(draft.pairs.iter().map(node));
    }

    /// The origin of code from `inner` that stands in place of a call from `call`.
    pub(crate) fn inlined(&mut self, inner: Origin, call: Origin) -> Origin {
        self.nodes.push(Node::Inlined { inner, call });
        Origin(self.nodes.len() as u32)
    }

    pub(crate) fn contains(&self, origin: Origin) -> bool {
        origin.0 as usize <= self.nodes.len()
    }

    pub(crate) fn node(&self, origin: Origin) -> Option<Node> {
        Some(self.nodes[(origin.0 as usize).checked_sub(1)?])
    }
}

/// Origins that are not in their table yet: see [`Origins::draft`].
///
/// Each of several threads can fill one. Committed in a fixed order, they give the same table
/// whichever thread finished first.
#[derive(Debug)]
pub struct InlinedOrigins {
    /// The last origin of the table when the draft was started.
    base: u32,
    pairs: Vec<(Origin, Origin)>,
}

impl InlinedOrigins {
    /// The origin of code from `inner` once it is copied in place of a call from `call`.
    pub fn inlined(&mut self, inner: Origin, call: Origin) -> Origin {
        match (inner, call) {
            (Origin::NONE, only) | (only, Origin::NONE) => only,
            pair => {
                // Neighbouring instructions tend to come from one expression.
                if self.pairs.last() != Some(&pair) {
                    self.pairs.push(pair);
                }
                Origin(self.base + self.pairs.len() as u32)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A table with an origin on each of the first lines of one routine.
    fn table<const COUNT: usize>() -> (Origins, [Origin; COUNT]) {
        let mut origins = Origins::default();
        let routine =
            origins.routine(Routine { name: "f".into(), file: "f.x".into(), is_library: false });
        let at = |index| origins.at(Position { routine, line: index as u32 + 1, column: 1 });
        let all = std::array::from_fn(at);
        (origins, all)
    }

    fn lines(origins: &Origins, origin: Origin) -> Vec<u32> {
        origins.chain(origin).map(|position| position.line).collect()
    }

    #[test]
    fn drafts_that_were_filled_at_once_keep_their_chains() {
        let (mut origins, [one, two, three]) = table();
        let (mut first, mut second) = (origins.draft(), origins.draft());
        let mut short = [first.inlined(one, two)];
        let call = second.inlined(two, three);
        let mut long = [second.inlined(one, call), three];
        origins.commit(first, short.iter_mut());
        origins.commit(second, long.iter_mut());
        assert_eq!(lines(&origins, short[0]), [1, 2]);
        assert_eq!(long.map(|origin| lines(&origins, origin)), [vec![1, 2, 3], vec![3]]);
    }

    #[test]
    fn generated_code_adds_nothing_to_a_chain() {
        let (origins, [one]) = table();
        assert_eq!(origins.draft().inlined(Origin::NONE, one), one);
        assert_eq!(origins.draft().inlined(one, Origin::NONE), one);
        assert_eq!(lines(&origins, Origin::NONE), []);
    }
}
