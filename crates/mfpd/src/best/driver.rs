//! How a net is built, and what that costs.

use super::block::END;
use super::gates::Candidate;
use super::pool::{NetId, ROOT, ZERO};
use super::space::{Part, Space};
use crate::condition::{Condition, ConditionGraph};

/// The most gates into one net. A fixed array keeps a driver `Copy`, so a move does not allocate.
pub(super) const MOST_FEEDS: usize = 6;

/// Gates from other nets, and perhaps a block from the root, all in parallel.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Driver {
    feeds: [Feed; MOST_FEEDS],
    feed_count: u8,
    block: Option<u32>,
}

/// One of a net's candidate gates, from one of its divisors.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Feed {
    gate: u32,
    source: u32,
}

impl Feed {
    pub(super) fn new(gate: usize, source: NetId) -> Self {
        Self { gate: gate as u32, source: source as u32 }
    }

    pub(super) fn gate(self) -> usize {
        self.gate as usize
    }
}

impl Driver {
    /// The net as its diagram has it: a gate for each edge that does not lead to 0.
    pub(super) fn of_edges(space: &Space, net: NetId) -> Self {
        let mut driver = Self::default();
        let children = space.pool.nets[net].children.into_iter().filter(|&child| child != ZERO);
        children.enumerate().for_each(|(gate, child)| driver.push(Feed::new(gate, child)));
        driver
    }

    pub(super) fn of_block(block: usize) -> Self {
        Self { block: Some(block as u32), ..Self::default() }
    }

    pub(super) fn push(&mut self, feed: Feed) {
        self.feeds[usize::from(self.feed_count)] = feed;
        self.feed_count += 1;
    }

    pub(super) fn feeds(&self) -> &[Feed] {
        &self.feeds[..usize::from(self.feed_count)]
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = NetId> {
        self.feeds().iter().map(|feed| feed.source as usize)
    }

    /// Drops each feed whose samples the others cover, given the samples of each candidate.
    pub(super) fn drop_redundant(&mut self, closed: &[u128], samples: u128) {
        let all = std::mem::take(self);
        for (place, &feed) in all.feeds().iter().enumerate() {
            let others = self.feeds().iter().chain(&all.feeds()[place + 1..]);
            if others.fold(0, |covered, other| covered | closed[other.gate()]) != samples {
                self.push(feed);
            }
        }
    }

    /// The most gates in series, given that of each source.
    pub(super) fn depth(&self, space: &Space, depths: &[u32]) -> u32 {
        let block = self.block.map_or(0, |block| space.blocks[block as usize].depth);
        self.sources().map(|source| depths[source] + 1).fold(block, u32::max)
    }
}

/// The devices of every candidate and block, once it is settled which inputs have inverters.
#[derive(Clone)]
pub(super) struct Costs {
    pub(super) gates: Vec<Vec<u32>>,
    pub(super) blocks: Vec<u32>,
}

impl Costs {
    pub(super) fn new(space: &Space, price: impl Fn(Condition) -> u32) -> Self {
        let of_net =
            |gates: &Vec<Candidate>| gates.iter().map(|gate| price(gate.condition)).collect();
        let of_part = |part: &Part| part.block.switches.iter().map(|switch| price(switch.2)).sum();
        let gates = space.gates.iter().map(of_net).collect();
        Self { gates, blocks: space.blocks.iter().map(of_part).collect() }
    }

    pub(super) fn price(&self, net: NetId, driver: &Driver) -> u32 {
        let own: u32 = driver.feeds().iter().map(|feed| self.gates[net][feed.gate()]).sum();
        own + driver.block.map_or(0, |block| self.blocks[block as usize])
    }
}

/// The network that `outputs` need under `drivers`.
pub(super) fn assemble(space: &Space, drivers: &[Driver], outputs: &[NetId]) -> ConditionGraph {
    let mut needed = vec![false; drivers.len()];
    outputs.iter().for_each(|&net| needed[net] = true);
    for &net in space.ranked.iter().rev() {
        if needed[net] {
            drivers[net].sources().for_each(|source| needed[source] = true);
        }
    }
    let mut graph = ConditionGraph::new(space.input_count);
    let mut places = vec![ConditionGraph::ROOT; drivers.len()];
    for &net in [ZERO].iter().chain(&space.ranked).filter(|&&net| needed[net] && net != ROOT) {
        let (driver, end) = (&drivers[net], graph.add_net());
        places[net] = end;
        for (feed, source) in driver.feeds().iter().zip(driver.sources()) {
            graph.connect(places[source], end, space.gates[net][feed.gate()].condition);
        }
        if let Some(block) = driver.block.map(|block| &space.blocks[block as usize].block) {
            let inner = (END + 1..block.net_count).map(|_| graph.add_net());
            let nets: Vec<usize> = [ConditionGraph::ROOT, end].into_iter().chain(inner).collect();
            for &(from, to, condition) in &block.switches {
                graph.connect(nets[from], nets[to], condition);
            }
        }
    }
    graph.outputs = outputs.iter().map(|&net| places[net]).collect();
    graph
}
