//! Puts the statements of a block in an order in which each follows what it reads.
//!
//! ```text
//! greet = |name| Str.concat(prefix, name)        Stdout.write!("Prefix? ")?
//! Stdout.write!("Prefix? ")?                 ⟹   prefix = Stdin.line!({})?
//! prefix = Stdin.line!({})?                      greet = |name| Str.concat(prefix, name)
//! ```
//!
//! A pure statement waits for what it reads. One with an effect keeps its place, and brings what it
//! reads forward. So effects happen in source order unless one needs a later one.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use whittle_base::components;

use crate::cycles::shortest_cycle;

/// A statement of one of the blocks that the walk is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StatementId {
    depth: u32,
    index: u32,
}

impl StatementId {
    pub(super) fn is_top_level(self) -> bool {
        self.depth == 0
    }

    /// Its position in its block.
    pub(super) fn index(self) -> usize {
        self.index as usize
    }
}

/// The reads among the statements of each block that the walk is in.
#[derive(Default)]
pub(super) struct Dependencies {
    /// Outermost first. Those past `depth` are kept only for their allocations.
    blocks: Vec<Graph>,
    depth: usize,
}

/// Which statements of one block read which.
#[derive(Default)]
pub(super) struct Graph {
    /// The statements that each statement reads, one run after another.
    reads: Vec<usize>,
    /// The statements that the walk has finished.
    statements: Vec<Finished>,
    /// The reads that no lambda puts off, as pairs of a reader and what it reads, by reader.
    immediate: Vec<(usize, usize)>,
    /// The statements to put as early as what they read allows.
    urgent: FxHashSet<usize>,
    /// Whether a statement reads itself or a later one, or is urgent.
    out_of_order: bool,
}

struct Finished {
    /// Where its run in [`Graph::reads`] ends.
    end: usize,
    /// Whether it keeps its place when it reads a later statement.
    is_pinned: bool,
}

/// Statements that must be solved together, in source order.
pub(super) struct Component {
    pub(super) members: SmallVec<[usize; 2]>,
    pub(super) recursive: bool,
}

impl Dependencies {
    pub(super) fn enter_block(&mut self) {
        if self.depth == self.blocks.len() {
            self.blocks.push(Graph::default());
        }
        let graph = &mut self.blocks[self.depth];
        graph.reads.clear();
        graph.statements.clear();
        graph.immediate.clear();
        graph.out_of_order = false;
        self.depth += 1;
    }

    pub(super) fn leave_block(&mut self) {
        self.depth -= 1;
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        self.depth == 1
    }

    /// The graph of the innermost block.
    pub(super) fn graph(&self) -> &Graph {
        &self.blocks[self.depth - 1]
    }

    /// The statement at `index` in the innermost block.
    pub(super) fn statement(&self, index: usize) -> StatementId {
        StatementId { depth: self.depth as u32 - 1, index: index as u32 }
    }

    /// Whether the walk is inside `statement`.
    pub(super) fn is_inside(&self, statement: StatementId) -> bool {
        self.blocks[statement.depth as usize].statements.len() == statement.index as usize
    }

    /// Notes a read of `statement`, by whichever statement of the same block the walk is in.
    pub(super) fn read(&mut self, statement: StatementId, in_function: bool) {
        let graph = &mut self.blocks[statement.depth as usize];
        let (reader, read) = (graph.statements.len(), statement.index as usize);
        if !in_function {
            graph.immediate.push((reader, read));
        }
        graph.out_of_order |= read >= reader;
        graph.reads.push(read);
    }

    /// Puts a top-level `statement` before those that it does not need.
    pub(super) fn hasten(&mut self, statement: StatementId) {
        let graph = &mut self.blocks[0];
        graph.urgent.insert(statement.index());
        graph.out_of_order = true;
    }

    /// Moves on to the next statement of the innermost block.
    pub(super) fn finish_statement(&mut self, has_effect: bool) {
        // Nothing runs in order at the top level, so nothing there has a reason to wait.
        let is_pinned = has_effect || self.is_at_top_level();
        let graph = &mut self.blocks[self.depth - 1];
        let start = graph.statements.last().map_or(0, |previous| previous.end);
        graph.reads[start..].sort_unstable();
        graph.statements.push(Finished { end: graph.reads.len(), is_pinned });
    }
}

impl Graph {
    pub(super) fn is_in_order(&self) -> bool {
        !self.out_of_order
    }

    fn reads(&self, statement: usize) -> &[usize] {
        let start = statement.checked_sub(1).map_or(0, |previous| self.statements[previous].end);
        &self.reads[start..self.statements[statement].end]
    }

    /// The components, each after those that it reads.
    pub(super) fn sorted(&self) -> Vec<Component> {
        let visits = self.visiting_order();
        // `components` prefers the order of its nodes, so each is numbered by its turn in `visits`.
        let mut ranks = vec![0; visits.len()];
        visits.iter().enumerate().for_each(|(rank, &statement)| ranks[statement] = rank);
        let mut sorted = Vec::with_capacity(visits.len());
        let successors = |rank: usize| self.reads(visits[rank]).iter().map(|&read| ranks[read]);
        components(visits.len(), successors, |found| {
            let mut members: SmallVec<_> = found.iter().map(|&rank| visits[rank]).collect();
            members.sort_unstable();
            let recursive = members.len() > 1 || self.reads(members[0]).contains(&members[0]);
            sorted.push(Component { members, recursive });
        });
        sorted
    }

    /// The statements in source order, except that the urgent come first, and those that wait for a
    /// later one last.
    fn visiting_order(&self) -> Vec<usize> {
        let mut waits = vec![false; self.statements.len()];
        for (statement, finished) in self.statements.iter().enumerate() {
            let is_early =
                self.reads(statement).iter().any(|&read| read > statement || waits[read]);
            waits[statement] = is_early && !finished.is_pinned;
        }
        let mut visits: Vec<_> = (0..waits.len()).collect();
        visits.sort_by_key(|statement| (!self.urgent.contains(statement), waits[*statement]));
        visits
    }

    /// For each statement, whether it is `target` or reads one that leads to it.
    pub(super) fn leading_to(&self, target: StatementId) -> Vec<bool> {
        let mut leads = vec![false; self.statements.len()];
        leads[target.index()] = true;
        for Component { members, .. } in self.sorted() {
            if members.iter().flat_map(|&member| self.reads(member)).any(|&read| leads[read]) {
                members.iter().for_each(|&member| leads[member] = true);
            }
        }
        leads
    }

    /// A shortest cycle in a top-level `component` that passes through the body of no lambda, if
    /// there is one. `sum = either(number, lazy(|{}| sum))` has none.
    pub(super) fn immediate_cycle(&self, component: &Component) -> Option<Vec<usize>> {
        let members = &component.members;
        let reads = |member| self.immediate_reads(member);
        let successors = |index: usize| {
            reads(members[index]).filter_map(|read| members.binary_search(&read).ok())
        };
        let mut start = None;
        components(members.len(), successors, |found| {
            if found.len() > 1 || successors(found[0]).any(|next| next == found[0]) {
                start = start.or(found.iter().min().map(|&index| members[index]));
            }
        });
        Some(shortest_cycle(start?, members, reads))
    }

    fn immediate_reads(&self, statement: usize) -> impl Iterator<Item = usize> {
        let start = self.immediate.partition_point(|&(reader, _)| reader < statement);
        let pairs = self.immediate[start..].iter();
        pairs.take_while(move |&&(reader, _)| reader == statement).map(|&(_, read)| read)
    }

    /// A shortest cycle from `start`, which is a member of the recursive `component`.
    pub(super) fn cycle(&self, start: usize, component: &Component) -> Vec<usize> {
        shortest_cycle(start, &component.members, |statement| self.reads(statement).iter().copied())
    }
}
