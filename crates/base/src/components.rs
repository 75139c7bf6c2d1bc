//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

const UNSEEN: usize = usize::MAX;
const PLACED: usize = usize::MAX - 1;

/// Hands `found` each strongly connected component of a graph on the nodes `0..count`.
///
/// A component comes after all that it points to, and otherwise in the order of the nodes, so
/// definitions that are already in dependency order stay as they are. Its members are sorted.
pub fn components<Edges: Iterator<Item = usize>>(
    count: usize,
    mut successors: impl FnMut(usize) -> Edges,
    mut found: impl FnMut(&[usize]),
) {
    // A node's place on `open` while it is there, which serves as Tarjan's index.
    let mut places = vec![UNSEEN; count];
    let mut open = Vec::new();
    let mut path: Vec<(usize, usize, Edges)> = Vec::new();
    for root in 0..count {
        let mut entering = (places[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                places[node] = open.len();
                path.push((open.len(), open.len(), successors(node)));
                open.push(node);
            }
            let Some((place, lowest, edges)) = path.last_mut() else { break };
            match edges.next() {
                Some(next) if places[next] == UNSEEN => entering = Some(next),
                Some(next) => *lowest = places[next].min(*lowest),
                None => {
                    let (place, lowest) = (*place, *lowest);
                    path.pop();
                    if lowest == place {
                        let members = &mut open[place..];
                        members.iter().for_each(|&member| places[member] = PLACED);
                        members.sort_unstable();
                        found(members);
                        open.truncate(place);
                    } else if let Some((_, caller_lowest, _)) = path.last_mut() {
                        *caller_lowest = lowest.min(*caller_lowest);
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
