//! A switch graph with one net for all those that always-closed switches join.

use logic_core::{Signal, SwitchGraph};

use crate::series_parallel::Edge;

/// What is left of a graph. It conducts as before, but may have fewer paths.
pub(crate) struct Contraction {
    /// The new number of each net. The order is kept, so the source stays the source.
    pub(crate) nets: Vec<usize>,
    pub(crate) net_count: usize,
    pub(crate) edges: Vec<Edge<Signal>>,
    /// Whether a switch was dropped because its ends were one net already.
    pub(crate) has_loop: bool,
}

impl Contraction {
    pub(crate) fn of(graph: &SwitchGraph) -> Self {
        let (wires, switches): (Vec<&_>, Vec<_>) =
            graph.switches().iter().partition(|switch| switch.closed == Signal::TRUE);
        // A union-find forest in which each net points to a lower one.
        let mut nets: Vec<usize> = (0..graph.net_count()).collect();
        let mut has_loop = false;
        for wire in wires {
            let [a, b] = [wire.from, wire.to].map(|net| root(&mut nets, net));
            has_loop |= a == b;
            nets[a.max(b)] = a.min(b);
        }
        let mut net_count = 0;
        for net in 0..nets.len() {
            let is_root = nets[net] == net;
            nets[net] = if is_root { net_count } else { nets[nets[net]] };
            net_count += usize::from(is_root);
        }
        let (edges, loops): (Vec<_>, Vec<_>) = (switches.iter())
            .map(|switch| Edge {
                from: nets[switch.from],
                to: nets[switch.to],
                label: switch.closed,
            })
            .partition(|edge| edge.from != edge.to);
        Self { nets, net_count, edges, has_loop: has_loop || !loops.is_empty() }
    }
}

fn root(parents: &mut [usize], mut net: usize) -> usize {
    while parents[net] != net {
        parents[net] = parents[parents[net]];
        net = parents[net];
    }
    net
}
