//! Rewiring: annealed resubstitution of an XAG, with divisors and don't cares from the whole circuit.
//!
//! A move replaces one gate by a short chain of new ones on any signals outside its transitive
//! fanout. Candidates come from simulation, and each is checked before it is taken: under every
//! vector, or by SAT. A counterexample joins the simulated vectors, so that like candidates do not
//! come up again. A move may add gates, under the schedule of [`logic_core::anneal`], which is how
//! redundant wires come in and let others go.
//!
//! The [mapped annealer](crate::mapping) prices moves in a technology's gates. This one knows only
//! AND and XOR, and so makes about ten times the moves, on circuits of any size.
//!
//! | Module | Job |
//! |---|---|
//! | `xag`, `sample` | The network under change, and its simulation |
//! | `fanout` | The transitive fanout of a gate, and its care set |
//! | `search` | Finds a chain that agrees with the gate on the care set |
//! | `exhaustive` | Checks a chain under every vector |
//! | `miter`, `justify` | Checks it by SAT |
//! | `run` | One annealing run |

mod exhaustive;
mod fanout;
mod justify;
mod miter;
mod run;
mod sample;
mod search;
#[cfg(test)]
mod tests;
mod xag;

use logic_core::anneal::Schedule;
use logic_core::{Network, Rng};
use rayon::prelude::*;

use self::run::{EXHAUSTIVE_INPUTS, Run};
use crate::limits::lanes;
use crate::optimise::{XOR_AS_ANDS, cost, without_xors};
use crate::signature::Table;
use crate::{OptimiseParams, Optimised};

/// The starts that are worked on. The others are dearer.
const STARTS: usize = 2;
/// A round of the descent has so much work for each gate, up to a bound. A core does about a
/// thousand million units a second.
const DESCENT_WORK: (u64, u64) = (100_000, 3_000_000_000);
/// The descent takes at most so many rounds, and ends after one that saves less than this share.
/// Effort multiplies the first and divides the second.
const DESCENT_ROUNDS: u64 = 12;
const LEAST_GAIN: f64 = 0.01;
/// The fewest units of work for each pair of gates that are worth a race. With less, a run could not
/// visit every gate a few times.
const LEAST_RACE_WORK: f64 = 200.0;

/// Temperatures, in gates. A hot run finds the structure of an arithmetic function, but only loses on
/// a random one, and so it races a mild one.
const HOT: f64 = 1.5;
const MILD: f64 = 0.45;
const COLD: f64 = 0.12;
/// The work for each pair of gates below which the temperatures are lowered, since what is melted
/// would not settle again.
const SETTLING_WORK: f64 = 2000.0;
/// The parts of a run. Each starts from a compact copy of the network, and gives a step of the proof.
const PARTS: u64 = 3;

/// A cheaper network that one of `starts` leads to, and the position of that start.
pub(crate) fn rewire(starts: &[&Network], params: &OptimiseParams) -> (usize, Optimised) {
    let rewirer = Rewirer { params, effort: params.effort.into() };
    let runner = |(start, &network): (usize, &&Network)| {
        let network =
            if params.xor_cost >= XOR_AS_ANDS { without_xors(network) } else { network.cleaned() };
        Runner { start, heat: MILD, found: Optimised { network, steps: Vec::new() } }
    };
    let mut runners = Vec::from_iter(starts.iter().enumerate().map(runner));
    rewirer.keep_best(&mut runners, STARTS);
    let gates = runners[0].found.network.gate_count();
    if rewirer.race_work(gates).is_none() {
        runners.truncate(1);
    }
    runners.par_iter_mut().with_max_len(1).for_each(|runner| rewirer.descend(runner));
    rewirer.keep_best(&mut runners, STARTS);
    rewirer.race(&mut runners);
    let Runner { start, found, .. } = runners.swap_remove(0);
    (start, found)
}

#[derive(Clone)]
struct Runner {
    start: usize,
    /// The first temperature of its next run.
    heat: f64,
    found: Optimised,
}

struct Rewirer<'a> {
    params: &'a OptimiseParams,
    effort: u64,
}

impl Rewirer<'_> {
    /// Cold rounds, for as long as they pay. They remove what is plainly redundant.
    fn descend(&self, runner: &mut Runner) {
        let gates = runner.found.network.gate_count() as u64;
        // A tiny network is through with a round long before that work is spent.
        let work = (DESCENT_WORK.0 * gates).min(DESCENT_WORK.1).min(1000 * gates * gates);
        let mut last = self.cost(&runner.found.network) as f64;
        let rounds = (0..DESCENT_ROUNDS * self.effort).map(|_| Schedule::new(work, 0.0, 0.0));
        self.run(runner, rounds, &mut Rng::new(self.params.seed), |cost| {
            let before = std::mem::replace(&mut last, cost as f64);
            before - last > before * LEAST_GAIN / self.effort as f64
        });
    }

    /// The work of all the races on so many gates, if they are worth it. It is little on tiny
    /// networks, and grows slowly on large ones.
    fn race_work(&self, gates: usize) -> Option<f64> {
        let gates = gates as f64;
        let work = (4e3 * gates.powi(3)).min(6.5e7 * gates.max(250.0).sqrt()) * self.effort as f64;
        (gates > 0.0 && work >= LEAST_RACE_WORK * gates * gates).then_some(work)
    }

    /// Three races: of each start at each heat, of the better half at the heats that they won with,
    /// and of mild runs from the best.
    fn race(&self, runners: &mut Vec<Runner>) {
        let gates = runners[0].found.network.gate_count();
        let Some(work) = self.race_work(gates) else { return };
        let lanes = lanes(self.params.effort);
        let scale = (work / SETTLING_WORK / (gates * gates) as f64).powf(0.25).min(1.0);
        let heated =
            runners.iter().flat_map(|it| [HOT, MILD].map(|heat| Runner { heat, ..it.clone() }));
        *runners = Vec::from_iter(heated).into_iter().cycle().take(2 * lanes).collect();
        for (race, (share, survivors)) in [(0.3, lanes), (0.5, 1), (0.2, 1)].into_iter().enumerate()
        {
            if runners.len() == 1 {
                *runners = vec![Runner { heat: MILD, ..runners[0].clone() }; lanes];
            }
            let each = (share * work / runners.len() as f64) as u64;
            runners.par_iter_mut().enumerate().with_max_len(1).for_each(|(lane, runner)| {
                let schedule = Schedule::new(each, runner.heat * scale, COLD);
                let rng = &mut Rng::stream(self.params.seed, (3 * lane + race) as u64);
                self.run(runner, (0..PARTS).map(|part| schedule.part(part, PARTS)), rng, |_| true);
            });
            self.keep_best(runners, survivors);
        }
    }

    /// Anneals under one schedule after another while `goes_on`, which is given the cost so far. The
    /// runner is left with the cheapest network that was met.
    fn run(
        &self,
        runner: &mut Runner,
        schedules: impl Iterator<Item = Schedule>,
        rng: &mut Rng,
        goes_on: impl FnMut(u64) -> bool,
    ) {
        let network = &runner.found.network;
        // A counterexample takes time linear in the network, so a large one has a large sample.
        match (network.inputs().len(), network.gate_count()) {
            (..=7, _) => self.run_on::<2>(&mut runner.found, schedules, rng, goes_on),
            (..=9, _) | (_, ..=2000) => {
                self.run_on::<8>(&mut runner.found, schedules, rng, goes_on);
            }
            _ => self.run_on::<32>(&mut runner.found, schedules, rng, goes_on),
        }
    }

    fn run_on<const W: usize>(
        &self,
        found: &mut Optimised,
        schedules: impl Iterator<Item = Schedule>,
        rng: &mut Rng,
        mut goes_on: impl FnMut(u64) -> bool,
    ) {
        let (mut present, mut steps) = (found.network.clone(), found.steps.clone());
        let count = present.inputs().len();
        let mut inputs = if Table::<W>::holds_all(count) {
            Table::<W>::exhaustive(count)
        } else {
            Table::random(count, rng)
        };
        let mut steps_to_best = steps.len();
        for schedule in schedules {
            let mut run = Run::new(&present, &inputs, self.params.xor_cost, rng);
            let (last, record) = run.anneal(schedule, rng);
            inputs = run.inputs().to_vec();
            let before = std::mem::replace(&mut present, last);
            steps.extend((count > EXHAUSTIVE_INPUTS).then_some(before));
            let best = record.as_ref().unwrap_or(&present);
            if self.cost(best) <= self.cost(&found.network) {
                (found.network, steps_to_best) = (best.clone(), steps.len());
            }
            tracing::debug!(cost = self.cost(&present), "rewired");
            if !goes_on(self.cost(&present)) {
                break;
            }
        }
        steps.truncate(steps_to_best);
        found.steps = steps;
    }

    fn keep_best(&self, runners: &mut Vec<Runner>, count: usize) {
        runners.sort_by_cached_key(|runner| self.cost(&runner.found.network));
        runners.truncate(count);
    }

    fn cost(&self, network: &Network) -> u64 {
        cost(network, self.params.xor_cost)
    }
}
