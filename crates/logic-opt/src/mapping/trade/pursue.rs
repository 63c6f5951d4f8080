//! The search for the least cost times a power of the length: a tournament of annealing, whose
//! leaders are restructured and covered anew in each round.

use rayon::prelude::*;

use super::front::Point;
use super::{FINALISTS, Trade};
use crate::mapping::Found;

/// The rounds, the netlists that enter the first, and the leaders that go on from each.
const ROUNDS: u64 = 3;
const ENTRANTS: usize = 5;
const LEADERS: usize = 2;
/// The work of a round, as a share of that of the search for the cheapest netlist.
const ROUND_WORK: f64 = 0.5;
/// Under loads, a last round anneals for these multiples of the power, to vary the finalists.
const VARIANTS: [f64; 4] = [0.4, 0.7, 1.5, 2.5];
/// Netlists whose figures differ by a smaller share are taken to be one.
const ALIKE: f64 = 5e-4;

impl Trade<'_> {
    /// The netlists of least cost times length to the power of `exponent`, the best first.
    pub(super) fn pursue(&mut self, exponent: f64) -> Vec<Found> {
        let has_loads = self.mapper.technology.loads().is_some();
        let (mut entrants, mut met) = (self.entrants(exponent), Vec::new());
        for round in (0..ROUNDS).filter(|_| self.mapper.search.effort > 0) {
            let annealed = self.round(entrants, exponent, round);
            // Two runs from one start often end alike, so under loads another origin goes on too.
            let origin = annealed[0].found.origin;
            let other = annealed.iter().find(|point| has_loads && point.found.origin != origin);
            let leaders = annealed.iter().take(LEADERS).chain(other);
            entrants = leaders.map(|point| point.found.clone()).collect();
            met.extend(annealed);
        }
        if has_loads { self.varied(met, exponent) } else { self.front.best(exponent, FINALISTS.0) }
    }

    /// The best covers. Annealing gains more on some structures than on others, so the best of each
    /// origin is among them.
    fn entrants(&mut self, exponent: f64) -> Vec<Found> {
        let covers = ranked(self.cover_bounds(), exponent);
        let mut entrants = self.front.best(exponent, LEADERS);
        if !self.has_delays() {
            self.try_depths_near(&entrants[0]);
            return self.front.best(exponent, LEADERS);
        }
        for Point { found, .. } in covers {
            let is_new = entrants.iter().all(|entrant| entrant.origin != found.origin);
            entrants.extend(is_new.then_some(found));
        }
        entrants.truncate(ENTRANTS);
        entrants
    }

    /// Anneals the entrants and a new cover for each leader. The best comes first.
    fn round(&mut self, entrants: Vec<Found>, exponent: f64, round: u64) -> Vec<Point> {
        let covers = entrants.par_iter().take(LEADERS).map(|found| {
            let bound = self.bound(self.length(found));
            match round {
                0 => self.mapper.shortlist(self.fast.covers(bound, 1), bound).swap_remove(0),
                _ => self.around(found, bound, round),
            }
        });
        let covers: Vec<Found> = covers.collect();
        let starts = Vec::from_iter(entrants.into_iter().chain(covers).map(|it| (it, exponent)));
        let work = ROUND_WORK / starts.len() as f64;
        ranked(self.anneal(starts, work), exponent)
    }

    /// A variety of good netlists, with those that were `met`. Under loads the figures are only a
    /// guide, so one that ranks lower may still win in a simulation.
    fn varied(&mut self, mut met: Vec<Point>, exponent: f64) -> Vec<Found> {
        let mut best = self.front.best(exponent, LEADERS);
        if self.mapper.search.effort > 0 {
            let starts = best.iter().flat_map(|it| VARIANTS.map(|by| (it.clone(), by * exponent)));
            let work = ROUND_WORK / (LEADERS * VARIANTS.len()) as f64;
            met.extend(self.anneal(starts.collect(), work));
            best = self.front.best(exponent, FINALISTS.1);
        }
        met.extend(best.into_iter().map(|found| self.front.point(found)));
        met = ranked(met, exponent);
        met.dedup_by(|a, b| (a.figure(exponent) - b.figure(exponent)).abs() < ALIKE);
        met.into_iter().map(|point| point.found).collect()
    }
}

fn ranked(mut points: Vec<Point>, exponent: f64) -> Vec<Point> {
    points.sort_by(|a, b| a.figure(exponent).total_cmp(&b.figure(exponent)));
    points
}
