//! The Pareto front of the netlists that a search has met.

use crate::mapping::search::Mapper;
use crate::mapping::{Found, Path};

/// A netlist with its figures, under its loads if the technology has them.
pub(super) struct Point {
    pub(super) found: Found,
    /// Against the search's bounds on other measures than the length.
    negative_slack: u32,
    length: f64,
    cost: f64,
}

impl Point {
    /// The logarithm of the cost times the length to the power of `exponent`.
    pub(super) fn figure(&self, exponent: f64) -> f64 {
        self.cost.ln() + exponent * self.length.max(1.0).ln()
    }
}

pub(super) struct Front<'a> {
    mapper: &'a Mapper<'a>,
    /// From the fastest to the cheapest. All have the same negative slack.
    points: Vec<Point>,
}

impl<'a> Front<'a> {
    pub(super) fn new(mapper: &'a Mapper<'a>) -> Self {
        Self { mapper, points: Vec::new() }
    }

    pub(super) fn point(&self, found: Found) -> Point {
        let Mapper { inverter, search, annealer, .. } = self.mapper;
        let longest = found.netlist.longest(inverter);
        let negative_slack =
            longest.lateness(search.bound.with_length(Path::UNBOUNDED.delay, inverter));
        let unloaded = || (found.netlist.cost(inverter) as f64, longest.length(inverter).into());
        let (cost, length) = annealer.under_loads(&found.netlist).unwrap_or_else(unloaded);
        Point { found, negative_slack, length, cost }
    }

    pub(super) fn extend(&mut self, found: impl IntoIterator<Item = Found>) {
        let new = Vec::from_iter(found.into_iter().map(|found| self.point(found)));
        self.points.extend(new);
        let least = self.points.iter().map(|point| point.negative_slack).min();
        self.points.retain(|point| Some(point.negative_slack) == least);
        self.points.sort_by(|a, b| a.length.total_cmp(&b.length).then(a.cost.total_cmp(&b.cost)));
        self.points.dedup_by(|slower, faster| slower.cost >= faster.cost);
    }

    pub(super) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(super) fn within_bound(&self) -> impl DoubleEndedIterator<Item = &Point> {
        let is_in_time =
            |point: &&Point| self.mapper.score(&point.found, self.mapper.search.bound).0 == 0;
        self.points.iter().filter(is_in_time)
    }

    /// The points within the search's bound, or else the fastest.
    fn eligible(&self) -> Vec<&Point> {
        let within = Vec::from_iter(self.within_bound());
        if within.is_empty() { vec![&self.points[0]] } else { within }
    }

    pub(super) fn cheapest(&self) -> &Point {
        self.within_bound().next_back().unwrap_or(&self.points[0])
    }

    /// Up to `count` netlists with the least [figure](Point::figure), the best first.
    pub(super) fn best(&self, exponent: f64, count: usize) -> Vec<Found> {
        let mut points = self.eligible();
        points.sort_by(|a, b| a.figure(exponent).total_cmp(&b.figure(exponent)));
        points.into_iter().take(count).map(|point| point.found.clone()).collect()
    }

    /// Up to `count` netlists, the cheapest first. Those nearest to their neighbours are left out.
    pub(super) fn spread(&self, count: usize) -> Vec<Found> {
        let mut points = self.eligible();
        while points.len() > count.max(2) {
            // The area that a point alone dominates, on logarithmic axes.
            let gain = |&at: &usize| {
                let [faster, own, slower] = [at - 1, at, at + 1].map(|at| points[at]);
                ((faster.cost / own.cost).ln() * (slower.length / own.length).ln()).to_bits()
            };
            let least = (1..points.len() - 1).min_by_key(gain).unwrap_or(1);
            points.remove(least);
        }
        points.into_iter().rev().map(|point| point.found.clone()).collect()
    }
}
