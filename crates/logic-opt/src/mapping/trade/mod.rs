//! Trading cost for delay.
//!
//! Every netlist that is met joins one Pareto front of cost and length, which is the delay, or the
//! depth where gates have none. Covers of the choices under a range of bounds give its first points.
//! Those that suit the focus are then annealed, restructured and covered again.

mod fast;
mod front;
mod pursue;

use logic_core::Network;
use rayon::prelude::*;
use tracing::info_span;

use self::fast::Fast;
use self::front::{Front, Point};
use super::anneal::Goal;
use super::search::{Mapper, Structure};
use super::{CoverParams, Focus, Found, Path};

/// The bounds of the first covers, as multiples of the shortest length.
const BOUNDS: [f64; 6] = [1.06, 1.15, 1.3, 1.5, 1.8, 2.4];
/// The devices in series of a two-input gate.
const SHORT_SERIES: i32 = 2;
/// Annealing minimises the cost times a power of the delay. This is that power for each focus.
/// Even the least cost minds delay a little, since a slow edge lets current through the next gate.
const FOR_COST: f64 = 0.05;
const FOR_PRODUCT: f64 = 1.0;
const FOR_DELAY: f64 = 10.0;
const FOR_FRONT: [f64; 6] = [FOR_COST, 0.4, 0.8, 1.5, 3.0, FOR_DELAY];
/// The work on each point of a front, and on each round under a hard bound, as shares of that of
/// the search for the cheapest netlist.
const FRONT_WORK: f64 = 0.06;
const BOUND_WORK: f64 = 0.4;
/// The rounds under a bound that the search was given.
const BOUND_ROUNDS: u64 = 3;
/// The work on the delay of the fastest netlist.
const SHORTENING_WORK: f64 = 0.25;
/// The fewest and the most netlists that are handed back for one focus, and between those the gates
/// of them all. The caller may have to simulate each.
const FINALISTS: (usize, usize) = (3, 24);
const FINALIST_GATES: usize = 900;
/// The most points of a front.
const FRONT_POINTS: usize = 7;

pub(super) struct Trade<'a> {
    mapper: &'a Mapper<'a>,
    fast: Fast<'a>,
    front: Front<'a>,
    /// The annealing runs so far.
    attempts: u64,
}

impl<'a> Trade<'a> {
    pub(super) fn new(mapper: &'a Mapper<'a>, source: &Network, cheapest: Found) -> Self {
        let fast = info_span!("restructure").in_scope(|| Fast::new(mapper, source, &cheapest));
        let mut front = Front::new(mapper);
        front.extend([cheapest, fast.fastest().clone()]);
        Self { mapper, fast, front, attempts: 0 }
    }

    /// The results of [`synthesise`](super::synthesise).
    pub(super) fn run(mut self) -> Vec<Found> {
        let search = self.mapper.search;
        let (focus, is_bounded) = (search.trade.then_some(search.focus), search.is_bounded());
        if is_bounded || focus == Some(Focus::Delay) {
            info_span!("restructure").in_scope(|| self.fast.shorten());
            self.front.extend([self.fast.fastest().clone()]);
        }
        // A bound is never refused if the search for the least delay would meet it.
        let wants_fastest =
            focus == Some(Focus::Delay) || self.front.within_bound().next().is_none();
        let fastest = if wants_fastest { self.least_delay() } else { Vec::new() };
        if is_bounded {
            self.meet(search.bound, BOUND_ROUNDS);
        }
        let others = match focus {
            None => Vec::new(),
            Some(Focus::Cost) => self.pursue(FOR_COST),
            Some(Focus::Product) => self.pursue(FOR_PRODUCT),
            Some(Focus::Delay) => {
                [self.front.points()[0].found.clone()].into_iter().chain(fastest).collect()
            }
            Some(Focus::Front) => self.spread(),
        };
        let mut results = vec![self.front.cheapest().found.clone()];
        for found in others {
            if results.iter().all(|old| old.netlist != found.netlist) {
                results.push(found);
            }
        }
        if focus != Some(Focus::Front) {
            let gates = results[results.len() - 1].netlist.gates().len().max(1);
            results.truncate(1 + (FINALIST_GATES / gates).clamp(FINALISTS.0, FINALISTS.1));
        }
        results
    }

    /// Anneals the fastest netlists for delay, and then recovers cost at the delay that is reached.
    fn least_delay(&mut self) -> Vec<Found> {
        if self.mapper.technology.loads().is_some() {
            return self.pursue(FOR_DELAY);
        }
        let fastest = self.front.points()[0].found.clone();
        if !self.has_delays() {
            self.try_depths_near(&fastest);
        } else if self.mapper.search.effort > 0 {
            self.anneal(vec![(fastest, FOR_DELAY)], SHORTENING_WORK);
            self.meet(self.bound(self.length(&self.front.points()[0].found)), 1);
        }
        Vec::new()
    }

    /// Searches at the depth of `found` and at one less, which annealing may reach where no cover does.
    fn try_depths_near(&mut self, found: &Found) {
        let depth = self.length(found);
        let anneals = self.mapper.search.effort > 0;
        for depth in [depth, depth - 1].into_iter().filter(|&depth| anneals && depth > 0) {
            self.front.extend([self.mapper.cheapest(self.bound(depth), BOUND_WORK)]);
            self.meet(self.bound(depth), 1);
        }
    }

    /// Searches for the cheapest netlist within `bound`. Each round after the first also starts from
    /// a new cover of the best netlist and of the next slower one.
    fn meet(&mut self, bound: Path, rounds: u64) {
        let mapper = self.mapper;
        let mut covers = self.fast.covers(bound, 2);
        covers.extend(mapper.covers(bound, &[CoverParams::default()]));
        covers.extend(self.front.points().iter().map(|point| point.found.clone()));
        let mut starts = mapper.shortlist(covers, bound);
        starts.truncate(2);
        self.front.extend(starts.clone());
        for round in (0..rounds).filter(|_| mapper.search.effort > 0) {
            if round > 0 {
                starts.push(self.around(&starts[0], bound, round));
            }
            let goal = Goal { attempt: round, ..Goal::within(bound) };
            starts = vec![mapper.tournament(starts, goal, BOUND_WORK)];
            self.front.extend(starts.clone());
        }
    }

    /// Netlists along the whole front.
    fn spread(&mut self) -> Vec<Found> {
        self.cover_bounds();
        if self.mapper.search.effort > 0 {
            let start = |exponent| (self.front.best(exponent, 1).swap_remove(0), exponent);
            self.anneal(FOR_FRONT.map(start).to_vec(), FRONT_WORK);
        }
        self.front.spread(FRONT_POINTS)
    }

    /// Adds covers under each of the [`BOUNDS`], and returns those that suit the search's own.
    fn cover_bounds(&mut self) -> Vec<Point> {
        let shortest = f64::from(self.length(self.fast.fastest()));
        let longest = self.length(&self.front.cheapest().found);
        let mut lengths = BOUNDS.map(|share| (shortest * share) as i32).to_vec();
        // A chain, such as a ripple carry, can be many times as slow as the last of those.
        lengths.push((f64::from(lengths[BOUNDS.len() - 1]) * f64::from(longest)).sqrt() as i32);
        lengths.retain(|&length| length < longest);
        lengths.dedup();
        let mut bounds = Vec::from_iter(lengths.into_iter().map(|length| self.bound(length)));
        // A cover sees no resistance in series, so some covers are held to short chains.
        if self.mapper.technology.loads().is_some() && self.mapper.inverter.series > 0 {
            let short = bounds.iter().chain([&self.mapper.search.bound]).step_by(2);
            bounds.extend(Vec::from_iter(short.map(|bound| bound.with_series(SHORT_SERIES))));
        }
        let covers = bounds.into_par_iter().flat_map_iter(|bound| {
            let plain = self.mapper.covers(bound, &[CoverParams::default()]);
            self.fast.covers(bound, 0).into_iter().chain(plain)
        });
        let covers: Vec<Found> = covers.collect();
        self.front.extend(covers.clone());
        let is_in_time = |found: &Found| self.mapper.score(found, self.mapper.search.bound).0 == 0;
        covers.into_iter().filter(is_in_time).map(|found| self.front.point(found)).collect()
    }

    /// Anneals each start for its power of the delay, or at its own depth if gates have no delay.
    fn anneal(&mut self, starts: Vec<(Found, f64)>, work: f64) -> Vec<Point> {
        let first = self.attempts;
        self.attempts += starts.len() as u64;
        let starts = starts.into_iter().zip(first..).map(|((found, exponent), attempt)| {
            let exponent = self.has_delays().then_some(exponent);
            let length = exponent.map_or(self.length(&found), |_| Path::UNBOUNDED.delay);
            (Goal { bound: self.bound(length), exponent, attempt }, found)
        });
        let annealed = self.mapper.anneal_each(starts.collect(), work);
        let points = Vec::from_iter(annealed.iter().map(|found| self.front.point(found.clone())));
        self.front.extend(annealed);
        points
    }

    /// A new cover within `bound` of `found` and of the next slower netlist of the front.
    fn around(&self, found: &Found, bound: Path, round: u64) -> Found {
        let others = self.front.points().iter().map(|point| &point.found);
        let slower = others.filter(|other| self.length(other) > self.length(found)).take(1);
        let near = Vec::from_iter([found].into_iter().chain(slower).map(Structure::of));
        self.fast.around(&near, bound, round)
    }

    fn has_delays(&self) -> bool {
        self.mapper.inverter.delay > 0
    }

    /// The search's bound with this length.
    fn bound(&self, length: i32) -> Path {
        self.mapper.search.bound.with_length(length, &self.mapper.inverter)
    }

    /// The length as covers reckon it, without loads.
    fn length(&self, found: &Found) -> i32 {
        found.netlist.longest(&self.mapper.inverter).length(&self.mapper.inverter)
    }
}
