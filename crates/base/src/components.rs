//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

/// The index of a node that the search has not reached.
const UNSEEN: usize = usize::MAX;
/// The index of a node whose component is complete. It is too high to lower any low link.
const FINISHED: usize = usize::MAX - 1;

/// A node on the path from the root of the search.
struct Visit<Edges> {
    index: usize,
    /// The least index that the node is known to reach.
    low_link: usize,
    /// The successors that are still to be followed.
    edges: Edges,
}

/// Hands `found` each strongly connected component of a graph on the nodes `0..count`.
///
/// A component comes after all that it points to, and otherwise in the order of the nodes, so
/// definitions that are already in dependency order stay as they are. Its members are sorted.
pub fn components<Edges: Iterator<Item = usize>>(
    count: usize,
    mut successors: impl FnMut(usize) -> Edges,
    mut found: impl FnMut(&[usize]),
) {
    // A node's position on `stack` serves as its index for as long as it is there.
    let mut indices = vec![UNSEEN; count];
    let mut stack = Vec::new();
    let mut path: Vec<Visit<Edges>> = Vec::new();
    for root in 0..count {
        let mut entering = (indices[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                let index = stack.len();
                indices[node] = index;
                stack.push(node);
                path.push(Visit { index, low_link: index, edges: successors(node) });
            }
            let Some(visit) = path.last_mut() else { break };
            match visit.edges.next() {
                Some(next) if indices[next] == UNSEEN => entering = Some(next),
                Some(next) => visit.low_link = visit.low_link.min(indices[next]),
                None => {
                    let Visit { index, low_link, .. } = *visit;
                    path.pop();
                    if low_link == index {
                        let members = &mut stack[index..];
                        members.iter().for_each(|&member| indices[member] = FINISHED);
                        members.sort_unstable();
                        found(members);
                        stack.truncate(index);
                    } else if let Some(parent) = path.last_mut() {
                        parent.low_link = parent.low_link.min(low_link);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_follow_what_they_point_to() {
        let edges: [&[usize]; 5] = [&[3], &[], &[3, 1], &[2], &[4, 0]];
        let mut order = Vec::new();
        components(5, |node| edges[node].iter().copied(), |members| order.push(members.to_vec()));
        assert_eq!(order, [vec![1], vec![2, 3], vec![0], vec![4]]);
    }
}
