//! Dependency analysis.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The strongly connected components of the graph in which `i` depends on each of `edges[i]`.
/// A component comes after all that it depends on, and the order is otherwise that of the source.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    if edges.len() <= 1 {
        return vec![vec![0]; edges.len()];
    }
    let pairs = || (edges.iter().enumerate()).flat_map(|(i, to)| to.iter().map(move |&j| (i, j)));
    let mut graph = DiGraph::<(), ()>::new();
    for _ in edges {
        graph.add_node(());
    }
    for (from, to) in pairs() {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }

    // A component goes by its first member. Kosaraju's algorithm is the one that does not recurse.
    let mut members = vec![Vec::new(); edges.len()];
    let mut leader = vec![0; edges.len()];
    for component in kosaraju_scc(&graph) {
        let mut component: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        component.sort_unstable();
        let first = component[0];
        component.iter().for_each(|&node| leader[node] = first);
        members[first] = component;
    }

    let mut waits_for = vec![0usize; edges.len()];
    let mut users = vec![Vec::new(); edges.len()];
    for (from, to) in pairs().filter(|&(from, to)| leader[from] != leader[to]) {
        waits_for[leader[from]] += 1;
        users[leader[to]].push(leader[from]);
    }
    let mut ready: BinaryHeap<_> = (0..edges.len())
        .filter(|&node| leader[node] == node && waits_for[node] == 0)
        .map(Reverse)
        .collect();
    let mut order = Vec::new();
    while let Some(Reverse(next)) = ready.pop() {
        order.push(std::mem::take(&mut members[next]));
        for &user in &users[next] {
            waits_for[user] -= 1;
            if waits_for[user] == 0 {
                ready.push(Reverse(user));
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependencies_come_first_and_ties_keep_their_order() {
        let edges = [vec![3], vec![], vec![3, 1], vec![2], vec![4]];
        assert_eq!(components(&edges), [vec![1], vec![2, 3], vec![0], vec![4]]);
    }
}
