//! Everything that the search may choose from: the nets, their candidates and their blocks.

use std::ops::Range;

use logic_core::{Cover, Rng};
use rayon::prelude::*;

use super::block::{self, Block, Prices};
use super::gates::Candidate;
use super::pool::{NetId, Pool, ROOT};

/// The most pairs of a net's variables that have their cofactors, over all nets.
pub(super) const QUADS: usize = 200_000;
/// The work of making a space, for each net, and for each variable or pair of its support.
const NET_WORK: usize = 200;
const FINGERPRINT_WORK: usize = 15;

#[derive(Default)]
pub(super) struct Space {
    pub(super) pool: Pool,
    /// The outputs with don't cares, each with the nets that it may take.
    pub(super) choices: Vec<(usize, Vec<NetId>)>,
    pub(super) gates: Vec<Vec<Candidate>>,
    pub(super) blocks: Vec<Vec<Part>>,
    /// For each net, its cubes if they are few.
    pub(super) covers: Vec<Option<Cover>>,
}

/// A block from the root to a net. It computes the net, or what one gate leaves over.
pub(super) struct Part {
    pub(super) block: Block,
    pub(super) depth: u32,
    /// The place of that gate among the net's candidates.
    pub(super) beside: Option<usize>,
}

/// A [`Part`] whose cover is still to be factored.
pub(super) struct Offer {
    pub(super) net: NetId,
    pub(super) cover: Cover,
    pub(super) beside: Option<usize>,
    /// The factorings to try.
    pub(super) tries: usize,
}

impl Offer {
    /// The block of an inner net, unless one gate does as well.
    pub(super) fn inner(net: NetId, cover: &Cover) -> Option<Self> {
        let needs_block = cover.len() > 1 || cover[0].literals().len() > 2;
        needs_block.then(|| Self { net, cover: cover.clone(), beside: None, tries: 1 })
    }
}

impl Space {
    /// The nets that are not constant.
    pub(super) fn inner_nets(&self) -> Range<NetId> {
        ROOT + 1..self.pool.nets.len()
    }

    /// What it took to make this space, in the units of the search's work.
    pub(super) fn work(&self) -> u64 {
        (NET_WORK * self.pool.nets.len()
            + FINGERPRINT_WORK * (self.pool.weight + self.pool.quad_count())) as u64
    }

    pub(super) fn add_blocks(&mut self, offers: Vec<Offer>, prices: Prices, seed: u64) {
        let factor = |(index, Offer { net, cover, beside, tries })| {
            let block = block::build(&cover, prices, tries, &mut Rng::stream(seed, index as u64));
            (net, Part { depth: block::depth(&block), block, beside })
        };
        let parts: Vec<_> = offers.into_par_iter().enumerate().map(factor).collect();
        self.blocks.resize_with(self.pool.nets.len(), Vec::new);
        parts.into_iter().for_each(|(net, part)| self.blocks[net].push(part));
    }

    /// Keeps just the nets in `order`, and returns the new place of each. The gates stay as they were.
    pub(super) fn reorder(&mut self, order: &[NetId]) -> Vec<NetId> {
        let mut places = vec![NetId::MAX; self.pool.nets.len()];
        order.iter().enumerate().for_each(|(place, &net)| places[net] = place);
        self.pool = self.pool.selected(order, &places);
        self.blocks = order.iter().map(|&net| std::mem::take(&mut self.blocks[net])).collect();
        self.covers = order.iter().map(|&net| self.covers[net].take()).collect();
        self.choices
            .iter_mut()
            .flat_map(|choice| &mut choice.1)
            .for_each(|net| *net = places[*net]);
        places
    }
}
