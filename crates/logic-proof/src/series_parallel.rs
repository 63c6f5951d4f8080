//! Series-parallel reduction of a graph whose edges conduct both ways.

use rustc_hash::FxHashMap;

/// An edge between two nets. Its direction is a hint, which fusing keeps where it can.
#[derive(Clone, Copy)]
pub(crate) struct Edge<T> {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: T,
}

/// How two edges are fused.
#[derive(Clone, Copy)]
pub(crate) enum Join {
    Series,
    Parallel,
}

impl<T> Edge<T> {
    /// The end that is not `net`.
    pub(crate) fn other(&self, net: usize) -> usize {
        self.from ^ self.to ^ net
    }
}

/// Fuses parallel edges, and removes each net that is not `kept` and has at most two neighbours.
/// Conduction between the remaining nets is unchanged.
pub(crate) fn reduce<T: Copy>(
    kept: &[bool],
    edges: impl IntoIterator<Item = Edge<T>>,
    mut join: impl FnMut(Join, T, T) -> T,
) -> Vec<Edge<T>> {
    let mut graph = Graph {
        edges: Vec::new(),
        between: FxHashMap::default(),
        incident: vec![Vec::new(); kept.len()],
        degrees: vec![0; kept.len()],
    };
    edges.into_iter().for_each(|edge| graph.insert(edge, &mut join));
    let mut pending: Vec<usize> = (0..kept.len()).rev().collect();
    while let Some(net) = pending.pop() {
        if kept[net] || graph.degrees[net] > 2 {
            continue;
        }
        let incident = std::mem::take(&mut graph.incident[net]);
        let removed: Vec<_> = incident.into_iter().filter_map(|id| graph.remove(id)).collect();
        pending.extend(removed.iter().map(|edge| edge.other(net)));
        if let [a, b] = removed[..] {
            let (first, second) = if a.to == net { (a, b) } else { (b, a) };
            let label = join(Join::Series, first.label, second.label);
            graph.insert(Edge { from: first.other(net), to: second.other(net), label }, &mut join);
        }
    }
    graph.edges.into_iter().flatten().collect()
}

struct Graph<T> {
    edges: Vec<Option<Edge<T>>>,
    /// The latest edge between two nets. Edges go only with one of their nets, so it is never
    /// stale.
    between: FxHashMap<(u32, u32), u32>,
    /// Per net, its edges, removed ones included.
    incident: Vec<Vec<u32>>,
    degrees: Vec<u32>,
}

impl<T: Copy> Graph<T> {
    fn insert(&mut self, edge: Edge<T>, join: &mut impl FnMut(Join, T, T) -> T) {
        if edge.from == edge.to {
            return;
        }
        let key = (edge.from.min(edge.to) as u32, edge.from.max(edge.to) as u32);
        let id = *self.between.entry(key).or_insert(self.edges.len() as u32);
        if let Some(Some(twin)) = self.edges.get_mut(id as usize) {
            twin.label = join(Join::Parallel, twin.label, edge.label);
            return;
        }
        self.edges.push(Some(edge));
        for net in [edge.from, edge.to] {
            self.incident[net].push(id);
            self.degrees[net] += 1;
        }
    }

    fn remove(&mut self, id: u32) -> Option<Edge<T>> {
        let edge = self.edges[id as usize].take()?;
        self.degrees[edge.from] -= 1;
        self.degrees[edge.to] -= 1;
        Some(edge)
    }
}
