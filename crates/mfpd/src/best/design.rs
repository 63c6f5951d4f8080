//! A network as a choice within a space, and the crossover of two.

use petgraph::unionfind::UnionFind;

use super::block::END;
use super::driver::{Costs, Driver};
use super::pool::{NetId, ROOT, ZERO};
use super::space::Space;
use crate::condition::ConditionGraph;

/// A driver for every net, and a net for every output.
#[derive(Clone)]
pub(super) struct Design {
    pub(super) drivers: Vec<Driver>,
    pub(super) outputs: Vec<NetId>,
}

impl Design {
    /// The diagrams as they are.
    pub(super) fn of_edges(space: &Space, outputs: Vec<NetId>) -> Self {
        let drivers = (0..space.pool.nets.len()).map(|net| Driver::of_edges(space, net)).collect();
        Self { drivers, outputs }
    }

    /// For each net, whether the outputs need it.
    pub(super) fn live(&self, space: &Space) -> Vec<bool> {
        let mut live = vec![false; self.drivers.len()];
        self.outputs.iter().for_each(|&net| live[net] = true);
        for net in space.inner_nets().rev() {
            if live[net] {
                self.drivers[net].sources().for_each(|source| live[source] = true);
            }
        }
        live
    }

    /// Partition crossover, which costs no more than either design. Between the nets that both
    /// need, their differences fall into independent parts. Each part is taken from the design in
    /// which it is cheaper, or else from `other`.
    pub(super) fn crossed(mut self, other: &Self, space: &Space, costs: &Costs) -> Self {
        let designs = [&self, other];
        let (live, count) = (designs.map(|design| design.live(space)), self.drivers.len());
        let is_unshared = |&net: &NetId| net > ROOT && live[0][net] != live[1][net];
        let mut parts = UnionFind::new(count + self.outputs.len());
        for (design, live) in designs.iter().zip(&live) {
            for net in space.inner_nets().filter(|&net| live[net]) {
                let sources = design.drivers[net].sources().filter(is_unshared);
                sources.for_each(|source| _ = parts.union(net, source));
            }
            for (output, net) in design.outputs.iter().enumerate().filter(|it| is_unshared(it.1)) {
                parts.union(count + output, *net);
            }
        }
        let parts = parts.into_labeling();
        let mut prices = vec![[0; 2]; parts.len()];
        for side in 0..2 {
            for net in space.inner_nets().filter(|&net| live[side][net]) {
                prices[parts[net]][side] += costs.price(net, &designs[side].drivers[net]);
            }
        }
        let takes_other = |item: usize| prices[parts[item]][1] <= prices[parts[item]][0];
        for net in
            space.inner_nets().filter(|&net| !live[0][net] || live[1][net] && takes_other(net))
        {
            self.drivers[net] = other.drivers[net];
        }
        for output in (0..other.outputs.len()).filter(|output| takes_other(count + output)) {
            self.outputs[output] = other.outputs[output];
        }
        self
    }

    /// The network that the outputs need.
    pub(super) fn assemble(&self, space: &Space) -> ConditionGraph {
        let live = self.live(space);
        let mut graph = ConditionGraph::new(space.pool.input_count());
        let mut places = vec![ConditionGraph::ROOT; live.len()];
        for net in [ZERO].into_iter().chain(space.inner_nets()).filter(|&net| live[net]) {
            let (driver, end) = (&self.drivers[net], graph.add_net());
            places[net] = end;
            for feed in driver.feeds() {
                graph.connect(places[feed.source()], end, space.gates[net][feed.gate()].condition);
            }
            if let Some(block) = driver.block().map(|block| &space.blocks[net][block].block) {
                let inner = (END + 1..block.net_count).map(|_| graph.add_net());
                let nets: Vec<usize> =
                    [ConditionGraph::ROOT, end].into_iter().chain(inner).collect();
                for &(from, to, condition) in &block.switches {
                    graph.connect(nets[from], nets[to], condition);
                }
            }
        }
        graph.outputs = self.outputs.iter().map(|&net| places[net]).collect();
        graph
    }
}
