//! Holding the search to a depth.
//!
//! Every net has a level, and takes only sources of a lower one. Levels are drawn again between
//! rounds of annealing, anywhere from a net's depth to the latest that its users allow, so that the
//! slack wanders to where it saves gates.

use logic_core::{Literal, Rng};

use super::pool::{NetId, ZERO};
use super::recipe::{Feed, Recipe};
use super::search::Search;
use super::space::Space;
use crate::condition::Condition;

/// For each net, the least depth that is known to be possible, and its recipe.
pub(super) struct Shallowest {
    depths: Vec<u32>,
    recipes: Vec<Recipe>,
}

impl Shallowest {
    pub(super) fn new(space: &Space) -> Self {
        let count = space.pool.nets.len();
        let mut found = Self { depths: vec![0; count], recipes: vec![Recipe::default(); count] };
        for &net in &space.ranked {
            let blocks = space.blocks_of[net].iter().map(|&block| {
                let mut recipe = Recipe::of_block(block);
                space.blocks[block]
                    .beside
                    .into_iter()
                    .for_each(|offer| recipe.push(found.shallowest_feed(space, net, offer)));
                recipe
            });
            let options = [Recipe::of_edges(space, net), found.two_levels(space, net)]
                .into_iter()
                .chain(blocks);
            let best =
                options.min_by_key(|recipe| recipe.depth(space, &found.depths)).unwrap_or_default();
            (found.depths[net], found.recipes[net]) = (best.depth(space, &found.depths), best);
        }
        found
    }

    /// The least depth of the whole network.
    pub(super) fn depth(&self, space: &Space) -> u32 {
        space.outputs.iter().map(|&net| self.depths[net]).max().unwrap_or(0)
    }

    fn shallowest_feed(&self, space: &Space, net: NetId, offer: usize) -> Feed {
        let sources = space.offers[net][offer].sources.iter().copied();
        Feed::new(offer, sources.min_by_key(|&source| self.depths[source]).unwrap_or_default())
    }

    /// The net's two edges, each fused with the edges below it where the offers allow.
    fn two_levels(&self, space: &Space, net: NetId) -> Recipe {
        let (nets, edges) = (&space.pool.nets, Recipe::of_edges(space, net));
        let mut recipe = Recipe::default();
        for (&edge, child) in edges.feeds().iter().zip(edges.sources()) {
            let upper = space.offers[net][edge.offer()].condition.literals().0;
            let below =
                [false, true].into_iter().zip(nets[child].children).filter(|&(_, net)| net != ZERO);
            let fused = below.map(|(value, _)| {
                let lower = Literal::new(nets[child].variable, value);
                let product = Condition::Product(upper.min(lower), upper.max(lower));
                let offer =
                    space.offers[net].iter().position(|offer| offer.condition == product)?;
                Some(self.shallowest_feed(space, net, offer))
            });
            let fused = fused.collect::<Option<Vec<Feed>>>().filter(|feeds| !feeds.is_empty());
            fused.unwrap_or_else(|| vec![edge]).into_iter().for_each(|feed| recipe.push(feed));
        }
        recipe
    }
}

impl Search<'_> {
    /// The depth of the present network.
    pub(super) fn depth(&self) -> u32 {
        let depths = self.depths();
        self.space.outputs.iter().map(|&net| depths[net]).max().unwrap_or(0)
    }

    /// Changes recipes, from the outputs down, until the depth is at most `bound`, which must be
    /// possible.
    pub(super) fn tighten(&mut self, bound: u32, shallowest: &Shallowest) {
        let mut required = self.output_levels(bound);
        for &net in self.space.ranked.iter().rev() {
            if required[net] != u32::MAX {
                if self.recipes[net].depth(self.space, &shallowest.depths) > required[net] {
                    self.recipes[net] = shallowest.recipes[net];
                }
                self.require_sources(net, &mut required);
            }
        }
        self.recount();
    }

    /// Draws the levels for a network that is within `bound`.
    pub(super) fn draw_levels(&mut self, bound: u32, rng: &mut Rng) {
        let mut required = self.output_levels(bound);
        for &net in self.space.ranked.iter().rev().filter(|&&net| self.is_live(net)) {
            self.require_sources(net, &mut required);
        }
        let mut levels = vec![0; required.len()];
        for &net in &self.space.ranked {
            let earliest = self.recipes[net].depth(self.space, &levels);
            let slack = if self.is_live(net) { required[net] - earliest } else { 0 };
            levels[net] =
                earliest + rng.below(slack as usize + 1).min(rng.below(slack as usize + 1)) as u32;
        }
        self.levels = Some(levels);
    }

    fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.recipes.len()];
        for &net in &self.space.ranked {
            depths[net] = self.recipes[net].depth(self.space, &depths);
        }
        depths
    }

    fn output_levels(&self, bound: u32) -> Vec<u32> {
        let mut required = vec![u32::MAX; self.recipes.len()];
        self.space.outputs.iter().for_each(|&net| required[net] = bound);
        required
    }

    fn require_sources(&self, net: NetId, required: &mut [u32]) {
        for source in self.recipes[net].sources() {
            required[source] = required[source].min(required[net] - 1);
        }
    }
}
