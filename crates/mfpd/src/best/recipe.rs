//! How a net is built, and what that costs.

use super::block::END;
use super::pool::{NetId, ROOT, ZERO};
use super::space::Space;
use crate::condition::{Condition, Sketch};

pub(super) const MOST_FEEDS: usize = 6;

/// Gates from other nets, and perhaps a block from the root, all in parallel.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Recipe {
    feeds: [Feed; MOST_FEEDS],
    feed_count: u8,
    block: Option<u32>,
}

/// One of a net's offers, from one of its sources.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Feed {
    offer: u32,
    source: u32,
}

impl Feed {
    pub(super) fn new(offer: usize, source: NetId) -> Self {
        Self { offer: offer as u32, source: source as u32 }
    }

    pub(super) fn offer(self) -> usize {
        self.offer as usize
    }
}

impl Recipe {
    /// The net as its diagram has it: a gate for each edge that does not lead to 0.
    pub(super) fn of_edges(space: &Space, net: NetId) -> Self {
        let mut recipe = Self::default();
        let children = space.pool.nets[net].children.into_iter().filter(|&child| child != ZERO);
        children.enumerate().for_each(|(offer, child)| recipe.push(Feed::new(offer, child)));
        recipe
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

    /// Drops each feed whose samples the others cover, given the samples of each offer.
    pub(super) fn drop_redundant(&mut self, closed: &[u128], samples: u128) {
        let all = std::mem::take(self);
        for (place, &feed) in all.feeds().iter().enumerate() {
            let others = self.feeds().iter().chain(&all.feeds()[place + 1..]);
            if others.fold(0, |covered, other| covered | closed[other.offer()]) != samples {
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

/// The devices of every offer and block, once it is settled which inputs have inverters.
#[derive(Clone)]
pub(super) struct Tariff {
    pub(super) offers: Vec<Vec<u32>>,
    pub(super) blocks: Vec<u32>,
}

impl Tariff {
    pub(super) fn new(space: &Space, price: impl Fn(Condition) -> u32) -> Self {
        let offers = space
            .offers
            .iter()
            .map(|offers| offers.iter().map(|offer| price(offer.condition)).collect());
        let blocks = space
            .blocks
            .iter()
            .map(|part| part.block.switches.iter().map(|switch| price(switch.2)).sum());
        Self { offers: offers.collect(), blocks: blocks.collect() }
    }

    pub(super) fn price(&self, net: NetId, recipe: &Recipe) -> u32 {
        let gates: u32 = recipe.feeds().iter().map(|feed| self.offers[net][feed.offer()]).sum();
        gates + recipe.block.map_or(0, |block| self.blocks[block as usize])
    }
}

/// The network that the outputs need under `recipes`.
pub(super) fn sketch(space: &Space, recipes: &[Recipe]) -> Sketch {
    let mut needed = vec![false; recipes.len()];
    space.outputs.iter().for_each(|&net| needed[net] = true);
    for &net in space.ranked.iter().rev() {
        if needed[net] {
            recipes[net].sources().for_each(|source| needed[source] = true);
        }
    }
    let mut sketch = Sketch::new(space.input_count);
    let mut places = vec![Sketch::ROOT; recipes.len()];
    for &net in [ZERO].iter().chain(&space.ranked).filter(|&&net| needed[net] && net != ROOT) {
        let (recipe, end) = (&recipes[net], sketch.add_net());
        places[net] = end;
        for (feed, source) in recipe.feeds().iter().zip(recipe.sources()) {
            sketch.connect(places[source], end, space.offers[net][feed.offer()].condition);
        }
        if let Some(block) = recipe.block.map(|block| &space.blocks[block as usize].block) {
            let inner = (END + 1..block.net_count).map(|_| sketch.add_net());
            let nets: Vec<usize> = [Sketch::ROOT, end].into_iter().chain(inner).collect();
            block
                .switches
                .iter()
                .for_each(|&(from, to, condition)| sketch.connect(nets[from], nets[to], condition));
        }
    }
    sketch.outputs = space.outputs.iter().map(|&net| places[net]).collect();
    sketch
}
