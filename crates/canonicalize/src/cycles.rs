//! Finds the cycles of small graphs whose nodes are numbers.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use whittle_base::components;

/// The components of a graph that hold a cycle.
pub(crate) fn cycles<Edges: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> Edges,
) -> Vec<Vec<usize>> {
    let mut cycles = Vec::new();
    components(count, &successors, |members| {
        if members.len() > 1 || successors(members[0]).any(|next| next == members[0]) {
            cycles.push(members.to_vec());
        }
    });
    cycles
}

/// A shortest path from `start` that leads back to it through `members`, which are sorted.
pub(crate) fn shortest_cycle<Edges: Iterator<Item = usize>>(
    start: usize,
    members: &[usize],
    successors: impl Fn(usize) -> Edges,
) -> Vec<usize> {
    let mut came_from = FxHashMap::default();
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for next in successors(node).filter(|next| members.binary_search(next).is_ok()) {
            if next == start {
                let backwards =
                    std::iter::successors(Some(node), |node| came_from.get(node).copied());
                let mut cycle: Vec<_> = backwards.collect();
                cycle.reverse();
                return cycle;
            }
            came_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                node
            });
        }
    }
    vec![start]
}
