//! The voltages of a network of conductances, with currents fed into its nodes.
//!
//! Nodes of at most three neighbours are eliminated, which never adds to the edges and solves trees
//! and series-parallel networks exactly. Conjugate gradients solve any core that is left.

use rustc_hash::FxHashMap;

const MAX_DEGREE: usize = 3;
const MAX_ITERATIONS: usize = 500;
/// The part of the first residual at which the iteration stops.
const TOLERANCE: f64 = 1e-6;

/// A system under construction. It keeps its memory from one solve to the next.
#[derive(Default)]
pub(super) struct Nodal {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    edge_between: FxHashMap<[usize; 2], usize>,
}

#[derive(Clone, Default)]
struct Node {
    to_ground: f64,
    current: f64,
    degree: usize,
    last_edge: Option<usize>,
    is_eliminated: bool,
}

struct Edge {
    ends: [usize; 2],
    /// The edge before this one at each end.
    previous: [Option<usize>; 2],
    conductance: f64,
}

/// An eliminated node's voltage, as an offset and a part of each neighbour's.
struct Substitution {
    node: usize,
    offset: f64,
    parts: [(usize, f64); MAX_DEGREE],
}

impl Nodal {
    /// Starts again with `nodes` unconnected nodes.
    pub(super) fn reset(&mut self, nodes: usize) {
        self.nodes.clear();
        self.nodes.resize(nodes, Node::default());
        self.edges.clear();
        self.edge_between.clear();
    }

    /// Adds a conductance from `node` to the ground, and a current into it.
    pub(super) fn feed(&mut self, node: usize, to_ground: f64, current: f64) {
        self.nodes[node].to_ground += to_ground;
        self.nodes[node].current += current;
    }

    /// Adds a conductance between two nodes.
    pub(super) fn join(&mut self, a: usize, b: usize, conductance: f64) {
        if a == b {
            return;
        }
        let (ends, new) = ([a.min(b), a.max(b)], self.edges.len());
        let edge = *self.edge_between.entry(ends).or_insert(new);
        if edge == new {
            let previous = ends.map(|end| {
                self.nodes[end].degree += 1;
                self.nodes[end].last_edge.replace(new)
            });
            self.edges.push(Edge { ends, previous, conductance: 0.0 });
        }
        self.edges[edge].conductance += conductance;
    }

    /// The voltage of each node, or 0 where nothing sets one. This uses the system up.
    pub(super) fn solve(&mut self) -> Vec<f64> {
        let mut pending = Vec::from_iter(0..self.nodes.len());
        let mut substitutions = Vec::with_capacity(pending.len());
        while let Some(node) = pending.pop() {
            if !self.nodes[node].is_eliminated && self.nodes[node].degree <= MAX_DEGREE {
                substitutions.push(self.eliminate(node, &mut pending));
            }
        }
        let mut volts = self.solve_core();
        for Substitution { node, offset, parts } in substitutions.into_iter().rev() {
            volts[node] =
                parts.iter().fold(offset, |sum, &(other, part)| sum + part * volts[other]);
        }
        volts
    }

    /// Replaces the star around `node` with a mesh among its neighbours.
    fn eliminate(&mut self, node: usize, pending: &mut Vec<usize>) -> Substitution {
        let Node { to_ground, current, mut last_edge, .. } = self.nodes[node];
        self.nodes[node].is_eliminated = true;
        let (mut star, mut degree, mut total) = ([(node, 0.0); MAX_DEGREE], 0, to_ground);
        while let Some(edge) = last_edge {
            let Edge { ends, previous, conductance } = self.edges[edge];
            let side = usize::from(ends[1] == node);
            last_edge = previous[side];
            if !self.nodes[ends[1 - side]].is_eliminated {
                star[degree] = (ends[1 - side], conductance);
                degree += 1;
                total += conductance;
            }
        }
        let resistance = if total > 0.0 { 1.0 / total } else { 0.0 };
        let parts = star.map(|(other, conductance)| (other, conductance * resistance));
        for (index, &(other, part)) in parts[..degree].iter().enumerate() {
            self.nodes[other].degree -= 1;
            self.feed(other, part * to_ground, part * current);
            for &(third, conductance) in &star[..index] {
                self.join(other, third, part * conductance);
            }
            pending.push(other);
        }
        Substitution { node, offset: current * resistance, parts }
    }

    /// Conjugate gradients, scaled by the diagonal, on the nodes that are left.
    fn solve_core(&mut self) -> Vec<f64> {
        let mut volts = vec![0.0; self.nodes.len()];
        let core = Vec::from_iter((0..volts.len()).filter(|&node| !self.nodes[node].is_eliminated));
        if core.is_empty() {
            return volts;
        }
        self.edges.retain(|edge| edge.ends.iter().all(|&end| !self.nodes[end].is_eliminated));
        let mut diagonal = Vec::from_iter(self.nodes.iter().map(|node| node.to_ground));
        for edge in &self.edges {
            edge.ends.iter().for_each(|&end| diagonal[end] += edge.conductance);
        }
        let mut residual = Vec::from_iter(self.nodes.iter().map(|node| node.current));
        let (mut direction, mut drawn) = (volts.clone(), volts.clone());
        let norm = |residual: &[f64]| -> f64 {
            core.iter().map(|&node| residual[node].powi(2) / diagonal[node]).sum()
        };
        let (goal, mut last) = (norm(&residual) * TOLERANCE.powi(2), f64::INFINITY);
        for _ in 0..MAX_ITERATIONS {
            let error = norm(&residual);
            if error <= goal {
                break;
            }
            for &node in &core {
                direction[node] = residual[node] / diagonal[node] + error / last * direction[node];
                drawn[node] = diagonal[node] * direction[node];
            }
            for &Edge { ends: [a, b], conductance, .. } in &self.edges {
                drawn[a] -= conductance * direction[b];
                drawn[b] -= conductance * direction[a];
            }
            let step = error / core.iter().map(|&node| direction[node] * drawn[node]).sum::<f64>();
            for &node in &core {
                volts[node] += step * direction[node];
                residual[node] -= step * drawn[node];
            }
            last = error;
        }
        volts
    }
}
