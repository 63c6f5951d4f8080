//! Annealed resubstitution: each net has a driver, and reference counts give the cost.
//!
//! A move dereferences one net's maximum fanout-free cone (MFFC), the gates that only it needs.
//! It then covers the net's on-set greedily with candidate gates, each from its cheapest divisor,
//! or takes one of the net's blocks. The move stands if it adds no more devices than the MFFC had,
//! plus the annealing tolerance. Nets that no output needs are rebuilt too, so that they are cheap
//! to use as divisors later. An output with don't cares also moves between its completions.

use std::iter::repeat_n;

use logic_core::Rng;
use logic_core::anneal::Schedule;

use super::coverage::Sampler;
use super::design::Design;
use super::driver::{Costs, Driver, Feed, MOST_FEEDS};
use super::pool::{NetId, ROOT};
use super::space::Space;

/// The work of a move beside the nets and gates that it looks at.
const MOVE_WORK: u64 = 10;
/// How many unreferenced divisors of a gate a move prices. Each takes a walk of its cone.
const REVIVALS_TRIED: usize = 3;
/// A net whose MFFC has more gates than this is moved less often, in inverse proportion.
const SMALL_MFFC: u32 = 4;
/// An MFFC of more gates than this is not worth a walk in a hurry, nor likely to go as a whole.
const LARGE_MFFC: u32 = 16;
/// The work that a sweep may run ahead, and again that which it spreads over the nets.
const SWEEP_WORK: u64 = 15_000_000;
/// How often a move that hits an unreferenced net draws again, so that most go to nets in use.
const REDRAWS: usize = 3;
/// One move in this many tries a block. Blocks are fixed, so they have less to explore than covers.
const BLOCK_ODDS: usize = 5;
/// Where there are don't cares, one move in this many takes an output to another net.
const OUTPUT_ODDS: usize = 4;

#[derive(Clone)]
pub(super) struct Resubstitution<'a> {
    pub(super) space: &'a Space,
    pub(super) design: Design,
    /// A net takes only sources of a lower level, and blocks no deeper than its own.
    pub(super) levels: Option<Vec<u32>>,
    costs: &'a Costs,
    /// For each net, the cost of its driver.
    prices: Vec<u32>,
    references: Vec<u32>,
    /// For each net, the cost of its MFFC at its last move.
    mffc_costs: Vec<u32>,
    /// The cost of the cheapest gate.
    pub(super) unit: u32,
    /// The nets and gates that were looked at, beside those of the sampler.
    work: u64,
    sampler: Sampler<'a>,
    marks: Vec<u64>,
    mark: u64,
    pending: Vec<NetId>,
}

impl<'a> Resubstitution<'a> {
    pub(super) fn new(space: &'a Space, design: Design, costs: &'a Costs, unit: u32) -> Self {
        let count = space.pool.nets.len();
        let mut search = Self {
            space,
            design,
            levels: None,
            costs,
            prices: Vec::new(),
            references: vec![0; count],
            mffc_costs: vec![0; count],
            unit,
            work: 0,
            sampler: Sampler::new(space),
            marks: vec![0; count],
            mark: 0,
            pending: Vec::new(),
        };
        search.recount();
        search
    }

    pub(super) fn is_live(&self, net: NetId) -> bool {
        self.references[net] > 0
    }

    pub(super) fn work(&self) -> u64 {
        self.work + self.sampler.work
    }

    /// The cost of the MFFC of `net` at its last move, as far as it could go at once.
    pub(super) fn stake(&self, net: NetId) -> u32 {
        self.mffc_costs[net].min(LARGE_MFFC * self.unit)
    }

    /// Takes `net` as paid for, until the next [`recount`](Self::recount).
    pub(super) fn hold(&mut self, net: NetId) {
        self.count_from::<true>(net);
    }

    /// Brings the counts and the prices up to date with the drivers.
    pub(super) fn recount(&mut self) {
        let drivers = self.design.drivers.iter().enumerate();
        self.prices = drivers.map(|(net, driver)| self.costs.price(net, driver)).collect();
        self.references.fill(0);
        // The constants are always there.
        self.references[..=ROOT].fill(1);
        self.pending.extend(&self.design.outputs);
        self.count::<true>();
    }

    /// Rebuilds every net once, sources first, where that costs no more. While that is behind with
    /// its work, it passes over nets with large cones.
    pub(super) fn sweep(&mut self, rng: &mut Rng) {
        let mut due = self.work() + SWEEP_WORK;
        for net in self.space.inner_nets() {
            due += SWEEP_WORK / self.references.len() as u64;
            let large = LARGE_MFFC * self.unit;
            if self.work() > due && (self.is_live(net) || self.revival_price(net, large).is_none())
            {
                self.mffc_costs[net] = self.mffc_costs[net].max(large);
                continue;
            }
            for block in 0..self.space.blocks[net].len() {
                self.rebuild(net, Some(block), 0, rng);
            }
            self.rebuild(net, None, 0, rng);
        }
    }

    /// Makes random moves. The steps of `schedule` are units of [work](Self::work).
    pub(super) fn anneal(&mut self, schedule: Schedule, rng: &mut Rng) {
        let (space, start, nets) = (self.space, self.work(), self.space.inner_nets());
        while !nets.is_empty() && self.work() - start < schedule.steps() {
            self.work += MOVE_WORK;
            let tolerance = schedule.tolerance(self.work() - start, rng) as u32;
            if !space.choices.is_empty() && self.levels.is_none() && rng.below(OUTPUT_ODDS) == 0 {
                let (output, nets) = &space.choices[rng.below(space.choices.len())];
                self.move_output(*output, nets[rng.below(nets.len())], tolerance, rng);
                continue;
            }
            let mut net = nets.start + rng.below(nets.len());
            for _ in 0..REDRAWS {
                if !self.is_live(net) {
                    net = nets.start + rng.below(nets.len());
                }
            }
            // A move takes time in the size of the MFFC, so large ones come less often.
            if rng.below(self.mffc_costs[net] as usize) < (SMALL_MFFC * self.unit) as usize {
                let blocks = space.blocks[net].len();
                let tries_block = blocks > 0 && rng.below(BLOCK_ODDS) == 0;
                self.rebuild(net, tries_block.then(|| rng.below(blocks)), tolerance, rng);
            }
        }
    }

    /// Puts an output on `net`, which is first rebuilt from what the other outputs need. The gates
    /// that the old net feeds go along, where the two agree.
    fn move_output(&mut self, output: usize, net: NetId, tolerance: u32, rng: &mut Rng) {
        let (space, old) = (self.space, self.design.outputs[output]);
        let follows = |user: NetId, feed: Feed| {
            feed.source() == old
                && space.pool.agree([old, net], space.gates[user][feed.gate()].condition)
        };
        let later =
            net.max(old) + 1..if self.references[old] > 1 { self.references.len() } else { 0 };
        self.work += later.len() as u64 / 4;
        let mut users = Vec::new();
        for user in later.filter(|&user| self.is_live(user)) {
            let feeds = self.design.drivers[user].feeds().iter();
            users.extend(feeds.filter(|&&feed| follows(user, feed)).map(|_| user));
        }
        self.pending.extend(repeat_n(old, 1 + users.len()));
        let freed = self.count::<false>();
        if !self.is_live(net) {
            self.rebuild(net, None, 0, rng);
        }
        if self.revival_price(net, freed + tolerance).is_some() {
            self.design.outputs[output] = net;
            for &user in &users {
                let moved =
                    |feed| if follows(user, feed) { Feed::new(feed.gate(), net) } else { feed };
                self.design.drivers[user] = self.design.drivers[user].with_feeds(moved);
            }
        }
        self.pending.extend(repeat_n(self.design.outputs[output], 1 + users.len()));
        self.count::<true>();
    }

    /// Rebuilds `net` from `block`, or else from gates, if that adds at most `tolerance`.
    pub(super) fn rebuild(
        &mut self,
        net: NetId,
        block: Option<usize>,
        tolerance: u32,
        rng: &mut Rng,
    ) {
        let (old, live) = (self.design.drivers[net], self.is_live(net));
        self.pending.extend(old.sources());
        let cone = if live { Some(self.count::<false>()) } else { self.pending_price(u32::MAX) };
        self.mffc_costs[net] = self.prices[net] + cone.unwrap_or(0);
        let limit = self.mffc_costs[net] + tolerance;
        let proposed = match block {
            Some(block) => self.block(net, block, limit, rng),
            None => self.cover(net, limit, rng),
        };
        if let Some(new) = proposed {
            (self.design.drivers[net], self.prices[net]) = (new, self.costs.price(net, &new));
        }
        if live {
            self.pending.extend(self.design.drivers[net].sources());
            self.count::<true>();
        }
    }

    fn block(&mut self, net: NetId, block: usize, limit: u32, rng: &mut Rng) -> Option<Driver> {
        let part = &self.space.blocks[net][block];
        let left = limit.checked_sub(self.costs.blocks[net][block])?;
        if self.levels.as_ref().is_some_and(|levels| part.depth > levels[net]) {
            return None;
        }
        let mut driver = Driver::of_block(block);
        if let Some(gate) = part.beside {
            driver.push(self.cheapest_feed(net, gate, left, rng)?.0);
        }
        Some(driver)
    }

    /// Greedy set cover of the on-set, if it finds one within `limit`.
    fn cover(&mut self, net: NetId, mut limit: u32, rng: &mut Rng) -> Option<Driver> {
        self.sampler.prepare(net, rng);
        let (mut driver, mut open) = (Driver::default(), self.sampler.on_set(net).samples);
        while open != 0
            && driver.feeds().len() < MOST_FEEDS
            && let Some(feed) = self.best_feed(net, open, limit, rng)
        {
            // While the cover grows, its sources count as in use.
            limit -= self.costs.gates[net][feed.gate()] + self.count_from::<true>(feed.source());
            open &= !self.sampler.on_set(net).closed[feed.gate()];
            driver.push(feed);
        }
        self.pending.extend(driver.sources());
        self.count::<false>();
        if open != 0 {
            return None;
        }
        let on_set = self.sampler.on_set(net);
        driver.drop_redundant(&on_set.closed, on_set.samples);
        let chosen = driver.feeds().iter().fold(0, |set, feed| set | 1 << feed.gate());
        self.sampler.is_covered(net, chosen, rng).then_some(driver)
    }

    /// Of the gates that cover one of the `open` samples, that which covers most for its price.
    fn best_feed(&mut self, net: NetId, open: u64, limit: u32, rng: &mut Rng) -> Option<Feed> {
        let turn = rng.below(64) as u32;
        let sample = 1 << ((open.rotate_right(turn).trailing_zeros() + turn) % 64);
        let (mut best, mut best_merit) = (None, 1);
        let count = self.space.gates[net].len();
        self.work += count as u64 / 2;
        for gate in 0..count {
            let covered = self.sampler.on_set(net).closed[gate] & open;
            let limit = if covered == open { limit } else { limit.saturating_sub(self.unit) };
            if covered & sample == 0 || self.costs.gates[net][gate] > limit {
                continue;
            }
            // A random weight from 1 to 4 makes repeated moves try different covers.
            let gain = covered.count_ones() * (1 << 16 | rng.below(3 << 16) as u32);
            if let Some((feed, price)) =
                self.cheapest_feed(net, gate, limit.min(gain / best_merit), rng)
            {
                (best, best_merit) = (Some(feed), (gain / price.max(1)).max(1));
            }
        }
        best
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
        let (count, first) = (sources.len(), rng.below(sources.len()));
        let in_turn = |step| sources[first + step - if first + step < count { 0 } else { count }];
        self.work += 2 + count as u64 / 2;
        for source in (0..count).map(in_turn) {
            if self.is_live(source) && self.may_feed(source, net) {
                return Some((Feed::new(gate, source), own));
            }
        }
        let mut best = None;
        for source in (0..count.min(REVIVALS_TRIED)).map(in_turn) {
            if self.prices[source] <= left
                && self.may_feed(source, net)
                && let Some(price) = self.revival_price(source, left)
            {
                (best, left) =
                    (Some((Feed::new(gate, source), own + price)), price.saturating_sub(1));
            }
        }
        best
    }

    fn may_feed(&self, source: NetId, net: NetId) -> bool {
        self.levels.as_ref().is_none_or(|levels| levels[source] < levels[net])
    }

    /// What it costs to bring a net into use, if that is within `limit`.
    fn revival_price(&mut self, net: NetId, limit: u32) -> Option<u32> {
        self.pending.push(net);
        self.pending_price(limit)
    }

    fn pending_price(&mut self, limit: u32) -> Option<u32> {
        self.mark += 1;
        let mut price = 0;
        while let Some(net) = self.pending.pop() {
            self.work += 1;
            if !self.is_live(net) && std::mem::replace(&mut self.marks[net], self.mark) != self.mark
            {
                price += self.prices[net];
                if price > limit {
                    self.pending.clear();
                    return None;
                }
                self.pending.extend(self.design.drivers[net].sources());
            }
        }
        Some(price)
    }

    fn count_from<const ADD: bool>(&mut self, net: NetId) -> u32 {
        self.pending.push(net);
        self.count::<ADD>()
    }

    /// References or dereferences the pending nets, and returns the cost of their MFFC.
    fn count<const ADD: bool>(&mut self) -> u32 {
        let mut cost = 0;
        while let Some(net) = self.pending.pop() {
            self.work += 1;
            let references = &mut self.references[net];
            *references = if ADD { *references + 1 } else { *references - 1 };
            if *references == u32::from(ADD) {
                cost += self.prices[net];
                self.pending.extend(self.design.drivers[net].sources());
            }
        }
        cost
    }
}
