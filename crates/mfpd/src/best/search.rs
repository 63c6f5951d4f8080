//! Annealed resubstitution: each net has a driver, and reference counts give the cost.
//!
//! A move dereferences one net's maximum fanout-free cone (MFFC), the gates that only it needs.
//! It then covers the net's on-set greedily with candidate gates, each from its cheapest divisor,
//! or takes one of the net's blocks. The move stands if it adds no more devices than the MFFC had,
//! plus the annealing tolerance. Nets that no output needs are rebuilt too, so that they are cheap
//! to use as divisors later. An output with don't cares also moves between its completions.

use logic_core::Rng;
use logic_core::anneal::Schedule;

use super::coverage::Sampler;
use super::driver::{Costs, Driver, Feed, MOST_FEEDS};
use super::pool::{NetId, ROOT, ZERO};
use super::space::Space;

/// How many unreferenced divisors of a gate a move prices. Each takes a walk of its cone.
const REVIVALS_TRIED: usize = 3;
/// A net whose MFFC has more gates than this is moved less often, in inverse proportion.
const SMALL_MFFC: usize = 4;
/// How often a move that hits an unreferenced net draws again, so that most go to nets in use.
const REDRAWS: usize = 3;
/// One move in this many tries a block. Blocks are fixed, so they have less to explore than covers.
const BLOCK_ODDS: usize = 5;
/// Where there are don't cares, one move in this many takes an output to another net.
const OUTPUT_ODDS: usize = 4;

#[derive(Clone)]
pub(super) struct Resubstitution<'a> {
    pub(super) space: &'a Space,
    pub(super) drivers: Vec<Driver>,
    pub(super) outputs: Vec<NetId>,
    /// A net takes only sources of a lower level, and blocks no deeper than its own.
    pub(super) levels: Option<Vec<u32>>,
    pub(super) cost: u32,
    costs: Costs,
    references: Vec<u32>,
    /// For each net, the cost of its MFFC at its last move.
    mffc_costs: Vec<u32>,
    small_mffc: usize,
    sampler: Sampler<'a>,
    marks: Vec<u64>,
    mark: u64,
    pending: Vec<NetId>,
    priced: Vec<(Feed, u32)>,
}

impl<'a> Resubstitution<'a> {
    /// The diagrams as they are. `unit` is the cost of the cheapest gate.
    pub(super) fn new(space: &'a Space, costs: Costs, unit: u32) -> Self {
        let count = space.pool.nets.len();
        let mut search = Self {
            space,
            drivers: (0..count).map(|net| Driver::of_edges(space, net)).collect(),
            outputs: space.outputs.clone(),
            levels: None,
            cost: 0,
            costs,
            references: vec![0; count],
            mffc_costs: vec![0; count],
            small_mffc: SMALL_MFFC * unit as usize,
            sampler: Sampler::new(space),
            marks: vec![0; count],
            mark: 0,
            pending: Vec::new(),
            priced: Vec::new(),
        };
        search.recount();
        search
    }

    pub(super) fn is_live(&self, net: NetId) -> bool {
        self.references[net] > 0
    }

    pub(super) fn set_costs(&mut self, costs: Costs) {
        self.costs = costs;
        self.recount();
    }

    /// Brings the counts and the cost up to date with the drivers.
    pub(super) fn recount(&mut self) {
        self.references.fill(0);
        // The constants are always there.
        self.references[..=ROOT].fill(1);
        self.pending.extend(&self.outputs);
        self.cost = self.count::<true>();
    }

    /// Rebuilds every net once, sources first, where that costs no more.
    pub(super) fn sweep(&mut self, rng: &mut Rng) {
        for &net in &self.space.ranked {
            for &block in &self.space.blocks_of[net] {
                self.rebuild(net, Some(block), 0, rng);
            }
            self.rebuild(net, None, 0, rng);
        }
    }

    pub(super) fn anneal(&mut self, schedule: Schedule, rng: &mut Rng) {
        let space = self.space;
        if space.ranked.is_empty() {
            return;
        }
        schedule.run(rng, |tolerance, rng| {
            if !space.choices.is_empty() && self.levels.is_none() && rng.below(OUTPUT_ODDS) == 0 {
                let (output, nets) = &space.choices[rng.below(space.choices.len())];
                return self.move_output(
                    *output,
                    nets[rng.below(nets.len())],
                    tolerance as u32,
                    rng,
                );
            }
            let mut net = space.ranked[rng.below(space.ranked.len())];
            for _ in 0..REDRAWS {
                if !self.is_live(net) {
                    net = space.ranked[rng.below(space.ranked.len())];
                }
            }
            // A move takes time in the size of the MFFC, so large ones come less often.
            if rng.below(self.mffc_costs[net] as usize) >= self.small_mffc {
                return;
            }
            let blocks = &space.blocks_of[net];
            let tries_block = !blocks.is_empty() && rng.below(BLOCK_ODDS) == 0;
            let block = tries_block.then(|| blocks[rng.below(blocks.len())]);
            self.rebuild(net, block, tolerance as u32, rng);
        });
    }

    /// Puts an output on `net`, which is first rebuilt from what the other outputs need.
    fn move_output(&mut self, output: usize, net: NetId, tolerance: u32, rng: &mut Rng) {
        let freed = self.count_from::<false>(self.outputs[output]);
        if !self.is_live(net) {
            self.rebuild(net, None, 0, rng);
        }
        let added = self.count_from::<true>(net);
        if added <= freed + tolerance {
            (self.outputs[output], self.cost) = (net, self.cost + added - freed);
        } else {
            self.count_from::<false>(net);
            self.count_from::<true>(self.outputs[output]);
        }
    }

    fn rebuild(&mut self, net: NetId, block: Option<usize>, tolerance: u32, rng: &mut Rng) {
        let (old, live) = (self.drivers[net], self.is_live(net));
        if !live {
            self.apply::<true>(net, &old);
        }
        let freed = self.apply::<false>(net, &old);
        self.mffc_costs[net] = freed;
        let limit = freed + tolerance;
        let proposed = match block {
            Some(block) => self.block(net, block, limit, rng),
            None => self.cover(net, limit, rng),
        };
        if let Some(new) = proposed.filter(|new| *new != old) {
            let added = self.apply::<true>(net, &new);
            if added <= limit {
                self.drivers[net] = new;
                if live {
                    self.cost = self.cost + added - freed;
                    return;
                }
            }
            self.apply::<false>(net, &new);
        }
        if live {
            self.apply::<true>(net, &old);
        }
    }

    fn block(&mut self, net: NetId, block: usize, limit: u32, rng: &mut Rng) -> Option<Driver> {
        let part = &self.space.blocks[block];
        let left = limit.checked_sub(self.costs.blocks[block])?;
        if self.levels.as_ref().is_some_and(|levels| part.depth > levels[net]) {
            return None;
        }
        let mut driver = Driver::of_block(block);
        if let Some(gate) = part.beside {
            driver.push(self.cheapest_feed(net, gate, left, rng)?.0);
        }
        Some(driver)
    }

    /// Greedy set cover: each step takes the gate that covers most new samples for its price.
    fn cover(&mut self, net: NetId, limit: u32, rng: &mut Rng) -> Option<Driver> {
        self.priced.clear();
        for gate in 0..self.space.gates[net].len() {
            let feed = self.cheapest_feed(net, gate, limit, rng);
            self.priced.extend(feed);
        }
        let on_set = self.sampler.on_set(net, rng);
        let (mut driver, mut open) = (Driver::default(), on_set.samples);
        while open != 0 {
            let merits = self.priced.iter().filter_map(|&(feed, price)| {
                let gain = (on_set.closed[feed.gate()] & open).count_ones();
                // A random weight from 1 to 4 makes repeated moves try different covers.
                let weight = (gain > 0).then(|| 1024 + rng.below(3072) as u64)?;
                Some((feed, u64::from(gain) * weight / u64::from(price)))
            });
            let best = merits.max_by_key(|&(_, merit)| merit);
            let (feed, _) = best.filter(|_| driver.feeds().len() < MOST_FEEDS)?;
            open &= !on_set.closed[feed.gate()];
            driver.push(feed);
        }
        driver.drop_redundant(&on_set.closed, on_set.samples);
        let chosen = driver.feeds().iter().fold(0, |set, feed| set | 1 << feed.gate());
        self.sampler.is_covered(net, chosen, rng).then_some(driver)
    }

    /// A candidate gate with a cheap divisor, and the price of both, if that is within `limit`.
    fn cheapest_feed(
        &mut self,
        net: NetId,
        gate: usize,
        limit: u32,
        rng: &mut Rng,
    ) -> Option<(Feed, u32)> {
        let own = self.costs.gates[net][gate];
        let mut left = limit.checked_sub(own)?;
        let sources = &self.space.gates[net][gate].sources;
        let (early, late) = sources.split_at(rng.below(sources.len()));

        let in_turn = late.iter().chain(early).copied();
        if let Some(source) =
            in_turn.clone().find(|&source| self.is_live(source) && self.may_feed(source, net))
        {
            return Some((Feed::new(gate, source), own));
        }
        let mut best = None;
        for source in in_turn.take(REVIVALS_TRIED) {
            if self.may_feed(source, net)
                && let Some(price) = self.revival_price(source, left)
            {
                (best, left) = (Some((Feed::new(gate, source), own + price)), price - 1);
            }
        }
        best
    }

    fn may_feed(&self, source: NetId, net: NetId) -> bool {
        self.levels.as_ref().is_none_or(|levels| levels[source] < levels[net])
    }

    /// What it costs to bring a dead net into use, if that is within `limit`.
    fn revival_price(&mut self, net: NetId, limit: u32) -> Option<u32> {
        self.mark += 1;
        self.pending.push(net);
        let mut price = 0;
        while let Some(net) = self.pending.pop() {
            if !self.is_live(net) && std::mem::replace(&mut self.marks[net], self.mark) != self.mark
            {
                price += self.costs.price(net, &self.drivers[net]);
                if price > limit {
                    self.pending.clear();
                    return None;
                }
                self.pending.extend(self.drivers[net].sources());
            }
        }
        Some(price)
    }

    /// References or dereferences a driver, and returns the cost of its gates and its MFFC.
    fn apply<const ADD: bool>(&mut self, net: NetId, driver: &Driver) -> u32 {
        self.pending.extend(driver.sources());
        self.costs.price(net, driver) + self.count::<ADD>()
    }

    fn count_from<const ADD: bool>(&mut self, net: NetId) -> u32 {
        self.pending.push(net);
        self.count::<ADD>()
    }

    fn count<const ADD: bool>(&mut self) -> u32 {
        let mut cost = 0;
        while let Some(net) = self.pending.pop() {
            let references = &mut self.references[net];
            *references = if ADD { *references + 1 } else { *references - 1 };
            if *references == u32::from(ADD) && net != ZERO {
                cost += self.costs.price(net, &self.drivers[net]);
                self.pending.extend(self.drivers[net].sources());
            }
        }
        cost
    }
}
