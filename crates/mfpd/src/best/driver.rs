//! How a net is built, and what that costs.

use logic_core::Rng;

use super::gates::Candidate;
use super::pool::{NetId, ROOT, ZERO};
use super::space::{Part, Space};
use crate::condition::Condition;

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

    pub(super) fn source(self) -> NetId {
        self.source as usize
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
        self.feeds().iter().map(|feed| feed.source())
    }

    /// The place of its block among those of its net.
    pub(super) fn block(&self) -> Option<usize> {
        self.block.map(|block| block as usize)
    }

    pub(super) fn with_feeds(mut self, mut change: impl FnMut(Feed) -> Feed) -> Self {
        let feeds = &mut self.feeds[..usize::from(self.feed_count)];
        feeds.iter_mut().for_each(|feed| *feed = change(*feed));
        self
    }

    /// One of its gates as the driver of `net`, and the source of that gate or of its block.
    pub(super) fn random_gate(
        &self,
        space: &Space,
        net: NetId,
        rng: &mut Rng,
    ) -> (Condition, NetId) {
        let switches =
            self.block().map_or(&[][..], |block| &space.blocks[net][block].block.switches);
        let place = rng.below(self.feeds().len() + switches.len());
        match self.feeds().get(place) {
            Some(feed) => (space.gates[net][feed.gate()].condition, feed.source()),
            None => (switches[place - self.feeds().len()].2, ROOT),
        }
    }

    /// Drops each feed whose samples the others cover, given the samples of each candidate.
    pub(super) fn drop_redundant(&mut self, closed: &[u64], samples: u64) {
        let all = std::mem::take(self);
        for (place, &feed) in all.feeds().iter().enumerate() {
            let others = self.feeds().iter().chain(&all.feeds()[place + 1..]);
            if others.fold(0, |covered, other| covered | closed[other.gate()]) != samples {
                self.push(feed);
            }
        }
    }

    /// The most gates in series, given that of each source.
    pub(super) fn depth(&self, space: &Space, net: NetId, depths: &[u32]) -> u32 {
        let block = self.block().map_or(0, |block| space.blocks[net][block].depth);
        self.sources().map(|source| depths[source] + 1).fold(block, u32::max)
    }
}

/// The devices of every candidate and block, once it is settled which inputs have inverters.
pub(super) struct Costs {
    pub(super) gates: Vec<Vec<u32>>,
    pub(super) blocks: Vec<Vec<u32>>,
}

impl Costs {
    pub(super) fn new(space: &Space, price: impl Fn(Condition) -> u32) -> Self {
        let of_net =
            |gates: &Vec<Candidate>| gates.iter().map(|gate| price(gate.condition)).collect();
        let of_part = |part: &Part| part.block.switches.iter().map(|switch| price(switch.2)).sum();
        let gates = space.gates.iter().map(of_net).collect();
        let blocks = space.blocks.iter().map(|parts| parts.iter().map(of_part).collect());
        Self { gates, blocks: blocks.collect() }
    }

    pub(super) fn price(&self, net: NetId, driver: &Driver) -> u32 {
        let own: u32 = driver.feeds().iter().map(|feed| self.gates[net][feed.gate()]).sum();
        own + driver.block().map_or(0, |block| self.blocks[net][block])
    }
}
