//! Resubstitution under a bound on depth.
//!
//! Every net has a level, and takes only divisors of a lower one. Between rounds of annealing the
//! levels are drawn again at random, between each net's arrival and required times. That
//! redistributes the slack, so that it can be spent where it saves gates.

use logic_core::{Literal, Rng};

use super::driver::{Driver, Feed};
use super::pool::{NetId, ZERO};
use super::search::Resubstitution;
use super::space::Space;
use crate::condition::Condition;

/// For each net, the least depth that is known to be possible, and its driver.
pub(super) struct Shallowest {
    depths: Vec<u32>,
    drivers: Vec<Driver>,
}

impl Shallowest {
    pub(super) fn new(space: &Space) -> Self {
        let count = space.pool.nets.len();
        let mut found = Self { depths: vec![0; count], drivers: vec![Driver::default(); count] };
        for net in space.inner_nets() {
            let blocks = space.blocks[net].iter().enumerate().map(|(block, part)| {
                let mut driver = Driver::of_block(block);
                if let Some(gate) = part.beside {
                    driver.push(found.shallowest_feed(space, net, gate));
                }
                driver
            });
            let gates_only = [Driver::of_edges(space, net), found.two_levels(space, net)];
            let options = gates_only.into_iter().chain(blocks);
            let best = options
                .min_by_key(|driver| driver.depth(space, net, &found.depths))
                .unwrap_or_default();
            (found.depths[net], found.drivers[net]) = (best.depth(space, net, &found.depths), best);
        }
        found
    }

    /// The least depth of the whole network.
    pub(super) fn depth(&self, outputs: &[NetId]) -> u32 {
        outputs.iter().map(|&net| self.depths[net]).max().unwrap_or(0)
    }

    fn shallowest_feed(&self, space: &Space, net: NetId, gate: usize) -> Feed {
        let sources = space.gates[net][gate].sources.iter().copied();
        Feed::new(gate, sources.min_by_key(|&source| self.depths[source]).unwrap_or_default())
    }

    /// The net's two edges, each fused with the edges below it where the candidates allow.
    fn two_levels(&self, space: &Space, net: NetId) -> Driver {
        let (nets, edges) = (&space.pool.nets, Driver::of_edges(space, net));
        let mut driver = Driver::default();
        for (&edge, child) in edges.feeds().iter().zip(edges.sources()) {
            let upper = space.gates[net][edge.gate()].condition.literals().0;
            let below =
                [false, true].into_iter().zip(nets[child].children).filter(|&(_, net)| net != ZERO);
            let fused = below.map(|(value, _)| {
                let lower = Literal::new(nets[child].variable, value);
                let product = Condition::Product(upper.min(lower), upper.max(lower));
                let gate = space.gates[net].iter().position(|gate| gate.condition == product)?;
                Some(self.shallowest_feed(space, net, gate))
            });
            let fused = fused.collect::<Option<Vec<Feed>>>().filter(|feeds| !feeds.is_empty());
            fused.unwrap_or_else(|| vec![edge]).into_iter().for_each(|feed| driver.push(feed));
        }
        driver
    }
}

impl Resubstitution<'_> {
    /// The depth of the present network.
    pub(super) fn depth(&self) -> u32 {
        let depths = self.depths();
        self.design.outputs.iter().map(|&net| depths[net]).max().unwrap_or(0)
    }

    /// Changes drivers, from the outputs down, until the depth is at most `bound`, which must be
    /// possible.
    pub(super) fn tighten(&mut self, bound: u32, shallowest: &Shallowest) {
        let mut required = self.output_levels(bound);
        for net in self.space.inner_nets().rev() {
            if required[net] != u32::MAX {
                if self.design.drivers[net].depth(self.space, net, &shallowest.depths)
                    > required[net]
                {
                    self.design.drivers[net] = shallowest.drivers[net];
                }
                self.require_sources(net, &mut required);
            }
        }
        self.recount();
    }

    /// Draws the levels for a network that is within `bound`.
    pub(super) fn draw_levels(&mut self, bound: u32, rng: &mut Rng) {
        let mut required = self.output_levels(bound);
        for net in self.space.inner_nets().rev().filter(|&net| self.is_live(net)) {
            self.require_sources(net, &mut required);
        }
        let mut levels = vec![0; required.len()];
        for net in self.space.inner_nets() {
            let earliest = self.design.drivers[net].depth(self.space, net, &levels);
            let slack = if self.is_live(net) { required[net] - earliest } else { 0 };
            levels[net] =
                earliest + rng.below(slack as usize + 1).min(rng.below(slack as usize + 1)) as u32;
        }
        self.levels = Some(levels);
    }

    fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.design.drivers.len()];
        for net in self.space.inner_nets() {
            depths[net] = self.design.drivers[net].depth(self.space, net, &depths);
        }
        depths
    }

    fn output_levels(&self, bound: u32) -> Vec<u32> {
        let mut required = vec![u32::MAX; self.design.drivers.len()];
        self.design.outputs.iter().for_each(|&net| required[net] = bound);
        required
    }

    fn require_sources(&self, net: NetId, required: &mut [u32]) {
        for source in self.design.drivers[net].sources() {
            required[source] = required[source].min(required[net] - 1);
        }
    }
}
