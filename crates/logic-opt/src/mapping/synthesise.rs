//! The whole search: several structures, a cover of each, and annealing of the best.

use logic_core::{Circuit, Network};
use rayon::prelude::*;
use tracing::info_span;

use super::anneal::{Annealer, Examples, Task};
use super::{CoverParams, Gate, Netlist, Path, Technology, cover};
use crate::{OptimiseParams, Optimised, optimise, restarts};

/// Netlists for `circuit`: the cheapest found within the bound, then any that [`Search::trade`]
/// asks for.
pub fn synthesise(circuit: &Circuit, technology: &dyn Technology, search: &Search) -> Vec<Found> {
    let run = Run {
        technology,
        inverter: technology.inverter(),
        annealer: Annealer::new(technology),
        search,
    };
    let structures = info_span!("optimise").in_scope(|| run.structures(circuit));
    let cheapest = run.best_within(search.bound, &structures, None, 1.0);
    let mut results = vec![cheapest];
    if search.trade {
        let timed = run.inverter.delay > 0;
        let length = |found: &Found| {
            let longest = found.netlist.longest(&run.inverter);
            if timed { longest.delay } else { longest.depth }
        };
        let within = |most: i32| {
            if timed {
                Path { delay: most, ..search.bound }
            } else {
                Path { depth: most, ..search.bound }
            }
        };
        let shortest = length(&run.covers(within(0), &structures)[0]);
        let longest = length(&results[0]);
        let mut bounds: Vec<i32> = TRADES
            .iter()
            .map(|share| (f64::from(shortest) * share) as i32)
            .filter(|&most| most < longest)
            .collect();
        bounds.dedup();
        for most in bounds {
            let faster = run.best_within(within(most), &structures, results.last(), 0.4);
            results.push(faster);
        }
    }
    results
}

/// The settings of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// 0 stops before annealing, and `n` anneals for `n` times the work of 1, the default.
    pub effort: u32,
    /// The seed of the search.
    pub seed: u64,
    /// The longest paths wanted.
    pub bound: Path,
    /// Whether faster netlists are wanted too, or shallower ones if gates have no delay.
    pub trade: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self { effort: 1, seed: 0, bound: Path::UNBOUNDED, trade: false }
    }
}

/// A result of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The gates.
    pub netlist: Netlist,
    /// Networks on the way from the circuit to the gates, for a proof.
    pub steps: Vec<Network>,
}

/// The bounds of the faster netlists, as multiples of the fastest cover.
const TRADES: [f64; 5] = [1.5, 1.25, 1.1, 1.0, 0.85];
/// The covers that get a short annealing before one gets the rest.
const TRIALS: usize = 4;
/// Above this many gates, there is only the optimised structure and the circuit's own.
const SMALL: usize = 1500;

struct Run<'a> {
    technology: &'a dyn Technology,
    inverter: Gate,
    annealer: Annealer<'a>,
    search: &'a Search,
}

impl Run<'_> {
    fn structures(&self, circuit: &Circuit) -> Vec<Optimised> {
        let mut params = OptimiseParams::default();
        (params.effort, params.seed, params.xor_cost) =
            (self.search.effort, self.search.seed, self.technology.tuning().xor_cost);
        let mut shallow = params.clone();
        shallow.keep_depth = true;
        let source = circuit.network();
        let mut jobs = vec![(source.clone(), &params)];
        if self.search.effort > 0 {
            jobs.extend(
                restarts(source, circuit.rows(), &params)
                    .into_iter()
                    .map(|network| (network, &params)),
            );
        }
        if self.search.trade || self.search.bound != self.search.bound.everywhere() {
            jobs.extend(jobs.clone().into_iter().map(|(network, _)| (network, &shallow)));
        }
        let mut structures: Vec<Optimised> = jobs
            .par_iter()
            .with_max_len(1)
            .map(|(network, params)| optimise(network, params))
            .collect();
        if self.search.effort > 0 {
            structures.push(Optimised { network: source.with_xors(), steps: Vec::new() });
        }
        structures
    }

    /// A cover of each structure, the best first.
    fn covers(&self, bound: Path, structures: &[Optimised]) -> Vec<Found> {
        let _span = info_span!("cover").entered();
        let splits: &[bool] = if self.search.effort > 0 { &[false, true] } else { &[false] };
        let jobs: Vec<_> = structures
            .iter()
            .flat_map(|structure| splits.iter().map(move |&split| (structure, split)))
            .collect();
        let covered = jobs.par_iter().with_max_len(1).map(|&(structure, split_xors)| Found {
            netlist: cover(
                &structure.network,
                self.technology,
                &CoverParams { bound, split_xors, ..CoverParams::default() },
            ),
            steps: [&structure.steps[..], std::slice::from_ref(&structure.network)].concat(),
        });
        let mut covers: Vec<Found> = covered.collect();
        covers.sort_by_cached_key(|found| self.score(found, bound));
        covers.dedup_by(|a, b| a.netlist == b.netlist);
        covers
    }

    /// `share` scales the work, and `known` is one more netlist to start from.
    fn best_within(
        &self,
        bound: Path,
        structures: &[Optimised],
        known: Option<&Found>,
        share: f64,
    ) -> Found {
        let mut starts = self.covers(bound, structures);
        if self.search.effort == 0 {
            return starts.swap_remove(0);
        }
        let _span = info_span!("anneal").entered();
        let gates = starts[0].netlist.gates().len();
        let work = (work(gates) * share * f64::from(self.search.effort)) as u64;
        starts.truncate(if gates <= SMALL { TRIALS } else { 1 });
        let (lateness, cost) = self.score(&starts[0], bound);
        starts.retain(|start| self.score(start, bound) <= (lateness, 2 * cost));
        starts.extend(known.cloned());
        let examples = &mut Examples::default();
        if starts.len() > 1 {
            let each = work / 4 / starts.len() as u64;
            starts = starts
                .into_iter()
                .map(|start| self.annealed(start, bound, each, examples))
                .collect();
            starts.sort_by_cached_key(|found| self.score(found, bound));
        }
        self.annealed(starts.swap_remove(0), bound, work, examples)
    }

    fn annealed(&self, mut start: Found, bound: Path, work: u64, examples: &mut Examples) -> Found {
        let task = Task { start: &start.netlist, bound, work, seed: self.search.seed };
        let annealed = self.annealer.run(&task, examples);
        start.steps.extend(annealed.steps.iter().map(Netlist::to_network));
        Found { netlist: annealed.netlist, ..start }
    }

    fn score(&self, found: &Found, bound: Path) -> (u32, u64) {
        (found.netlist.longest(&self.inverter).lateness(bound), found.netlist.cost(&self.inverter))
    }
}

/// The work of effort 1, which is little on tiny circuits and bounded on large ones.
fn work(gates: usize) -> f64 {
    let gates = gates as f64;
    (super::anneal::knob("W", 1e4) * gates.powi(3))
        .min(super::anneal::knob("X", 2.4e8))
        .max(2e4 * gates)
}
