//! A compact table of lists, which also serves as the edges of a graph.

use std::ops::Index;

use whittle_base::components;

/// Items sorted into numbered groups, in one allocation.
#[derive(Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Sorts items into `count` groups, keeping their order within each.
    pub fn new(count: usize, members: &[(usize, T)]) -> Self {
        let mut starts = vec![0; count + 1];
        members.iter().for_each(|&(group, _)| starts[group] += 1);
        (0..count).for_each(|group| starts[group + 1] += starts[group]);
        let mut items: Vec<T> = members.iter().map(|&(_, item)| item).collect();
        for &(group, item) in members.iter().rev() {
            starts[group] -= 1;
            items[starts[group] as usize] = item;
        }
        Self { starts, items }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Taking each group as the successors of a node, which nodes can be reached from `pending`.
    pub fn reach(&self, mut pending: Vec<T>, node: impl Fn(T) -> usize) -> Vec<bool> {
        let mut reached = vec![false; self.count()];
        while let Some(next) = pending.pop().map(&node) {
            if !std::mem::replace(&mut reached[next], true) {
                pending.extend(&self[next]);
            }
        }
        reached
    }
}

impl Groups<usize> {
    /// Taking each group as the successors of a node, which nodes can be reached from themselves.
    pub fn on_cycle(&self) -> Vec<bool> {
        let mut on_cycle = vec![false; self.count()];
        let note = |members: &[usize]| {
            let is_cycle = members.len() > 1 || self[members[0]].contains(&members[0]);
            members.iter().for_each(|&member| on_cycle[member] = is_cycle);
        };
        components(self.count(), |node| self[node].iter().copied(), note);
        on_cycle
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, group: usize) -> &[T] {
        &self.items[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}
