//! Facts about the call graph of a program and the control-flow graph of a function.

use crate::groups::Groups;
use crate::ids::{BlockId, FunctionId, Value};
use crate::layout::Layouts;
use crate::program::{Function, Program, Terminator};

impl Program {
    /// Where each function's values start when all are numbered in one run, and then their count.
    pub fn value_bases(&self) -> Vec<usize> {
        let mut bases = vec![0];
        let mut count = 0;
        for function in &self.functions {
            count += function.values.len();
            bases.push(count);
        }
        bases
    }

    /// The functions that each function names, once for each time that it does. Tail calls must
    /// not be marked yet.
    pub fn uses(&self) -> Groups<usize> {
        let mut edges = Vec::new();
        for (user, function) in self.functions.iter().enumerate() {
            let used = function.instructions().filter_map(|it| it.operation.function());
            edges.extend(used.map(|id| (user, id.index())));
        }
        Groups::new(self.functions.len(), &edges)
    }

    /// The functions that the roots reach, by [`Self::uses`].
    pub fn reachable(&self) -> Vec<FunctionId> {
        let roots = self.roots.iter().map(|root| root.index()).collect();
        let is_reached = self.uses().reach(roots, |id| id);
        self.function_ids().filter(|id| is_reached[id.index()]).collect()
    }
}

impl Function {
    /// The blocks that lead to each block, once each and in ascending order.
    pub fn predecessors(&self) -> Groups<BlockId> {
        let mut latest = vec![None; self.blocks.len()];
        let mut edges = Vec::with_capacity(self.blocks.len() * 2);
        for source in self.block_ids() {
            for target in self[source].terminator.successors() {
                if latest[target.index()].replace(source) != Some(source) {
                    edges.push((target.index(), source));
                }
            }
        }
        Groups::new(self.blocks.len(), &edges)
    }

    /// Drops unreachable blocks and sorts the rest in reverse postorder, so that only the edges
    /// that close a loop lead backwards.
    pub fn sort_blocks(&mut self) {
        let order = self.reverse_postorder();
        if order.iter().copied().eq(self.block_ids()) {
            return;
        }
        let mut renamed = vec![BlockId::ENTRY; self.blocks.len()];
        for (position, block) in order.iter().enumerate() {
            renamed[block.index()] = BlockId::new(position);
        }
        self.blocks = order.iter().map(|&block| std::mem::take(&mut self[block])).collect();
        for block in &mut self.blocks {
            block.terminator.successors_mut().for_each(|next| *next = renamed[next.index()]);
        }
    }

    /// Whether [`Self::sort_blocks`] would change nothing.
    pub fn is_sorted(&self) -> bool {
        self.reverse_postorder().into_iter().eq(self.block_ids())
    }

    /// The blocks that can be reached, each before its successors except where a loop closes.
    pub fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut seen = vec![false; self.blocks.len()];
        seen[BlockId::ENTRY.index()] = true;
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut path = vec![(BlockId::ENTRY, self[BlockId::ENTRY].terminator.successors())];
        while let Some((block, successors)) = path.last_mut() {
            match successors.rfind(|next| !seen[next.index()]) {
                Some(next) => {
                    seen[next.index()] = true;
                    path.push((next, self[next].terminator.successors()));
                }
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// Whether control may come to a block twice. The blocks must be sorted.
    pub fn has_loop(&self) -> bool {
        self.block_ids().any(|block| self[block].terminator.successors().any(|next| next <= block))
    }

    /// The header of the innermost loop around each block. The blocks must be sorted.
    pub fn loops(&self, predecessors: &Groups<BlockId>) -> Vec<Option<BlockId>> {
        let mut headers = vec![None; self.blocks.len()];
        // For a block in a loop that is done, the header of a loop around it that is also done.
        let mut outer: Vec<Option<BlockId>> = vec![None; self.blocks.len()];
        for header in self.block_ids().rev() {
            let sources = predecessors[header.index()].iter().copied();
            let mut pending: Vec<_> = sources.filter(|&source| source >= header).collect();
            headers[header.index()] = pending.first().map(|_| header);
            while let Some(block) = pending.pop() {
                match outer[block.index()] {
                    done if block == header || done == Some(header) => continue,
                    Some(inner) => pending.push(inner),
                    None => pending.extend(&predecessors[block.index()]),
                }
                headers[block.index()].get_or_insert(header);
                outer[block.index()] = Some(header);
            }
        }
        headers
    }

    /// For each block that a switch enters for one number only: the value, and that number.
    /// Every target of a switch must have no other predecessor.
    pub fn switch_facts(&self, layouts: &Layouts) -> Vec<Option<(Value, u128)>> {
        let mut facts = vec![None; self.blocks.len()];
        let mut entered = vec![false; self.blocks.len()];
        for block in &self.blocks {
            let Terminator::Switch { value, cases, default } = &block.terminator else { continue };
            let variants = layouts.variants(self.layout(*value)).len();
            // With one variant left for the default, it is the first number that the cases skip.
            let remaining = (variants == cases.len() + 1).then(|| {
                (0..).zip(cases).take_while(|&(number, &(case, _))| number == case).count() as u128
            });
            let edges = cases.iter().map(|&(number, target)| (Some(number), target));
            for (number, target) in edges.chain([(remaining, *default)]) {
                let is_only = !std::mem::replace(&mut entered[target.index()], true);
                facts[target.index()] = number.filter(|_| is_only).map(|number| (*value, number));
            }
        }
        facts
    }
}

impl Groups<BlockId> {
    /// Taking the groups as the predecessors of sorted blocks, whether a loop leads back to one.
    pub fn heads_loop(&self, block: BlockId) -> bool {
        self[block.index()].last().is_some_and(|&source| source >= block)
    }
}

/// The dominator tree of a function whose blocks are sorted and whose loops have one entry each.
#[derive(Debug)]
pub struct Dominators {
    /// Each block's number in a preorder walk of the tree.
    numbers: Vec<u32>,
    /// How many blocks each one dominates, itself included.
    sizes: Vec<u32>,
}

impl Dominators {
    /// The tree of a function with these [predecessors](Function::predecessors).
    pub fn new(function: &Function, predecessors: &Groups<BlockId>) -> Self {
        let count = function.blocks.len();
        let mut parents = vec![0; count];
        for block in 1..count {
            // Latest first, so that the exits of a long chain climb it once between them.
            let sources = predecessors[block].iter().rev().map(|source| source.index());
            let forward = sources.filter(|&source| source < block);
            parents[block] = forward.reduce(|a, b| common_ancestor(&parents, a, b)).unwrap_or(0);
        }
        let mut sizes = vec![1; count];
        (1..count).rev().for_each(|block| sizes[parents[block]] += sizes[block]);
        let (mut numbers, mut next) = (vec![0; count], vec![1; count]);
        for (block, &parent) in parents.iter().enumerate().skip(1) {
            numbers[block] = next[parent];
            next[parent] += sizes[block];
            next[block] = numbers[block] + 1;
        }
        Self { numbers, sizes }
    }

    /// Whether every path to `inner` goes through `outer`, which may be the same block.
    #[inline]
    pub fn dominates(&self, outer: BlockId, inner: BlockId) -> bool {
        let distance = self.numbers[inner.index()].wrapping_sub(self.numbers[outer.index()]);
        distance < self.sizes[outer.index()]
    }
}

fn common_ancestor(parents: &[usize], mut left: usize, mut right: usize) -> usize {
    while left != right {
        if left > right { left = parents[left] } else { right = parents[right] }
    }
    left
}
