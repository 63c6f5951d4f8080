//! Annealed resubstitution on a mapped netlist.
//!
//! A move rebuilds one gate from other signals, its *divisors*. The new gate must agree with the
//! old one only on its care set: the vectors on which some output changes if the gate is
//! complemented. The rest are its observability don't cares (ODCs). Resubstitution with the don't
//! cares of a window is the method of Mishchenko, Brayton, Jiang and Jang, "Scalable
//! Don't-Care-Based Logic Optimization and Resynthesis". This departs from it in three ways:
//!
//! - Care sets and new functions come from bit-parallel simulation, not from SAT.
//! - A candidate is priced in the technology's own gates and inverters.
//! - A move may raise the cost, under the schedule of [`logic_core::anneal`].
//!
//! `docs/mapping.md` works through one move, and the test `the_worked_example` reproduces it.
//!
//! A small circuit is annealed whole. A large one is cut into slices of its topological order,
//! which run in parallel, and each slice is annealed in random windows. Effort is counted in units
//! of *work*, about one for each divisor examined, so results do not depend on the clock.
//!
//! | Module | Job |
//! |---|---|
//! | `moves` | Finds divisors for one gate, and prices the candidates |
//! | `split` | Tests whether divisors separate the on-set from the off-set |
//! | `state`, `isops` | The netlist under change: references, simulation, ODCs and timing |
//! | `smooth`, `weigh` | Smooth timing under loads, which gives delay a price |
//! | `buffers` | Moves the less critical loads of a net behind a buffer |
//! | `worker` | One annealing run, and its proofs where simulation is not exhaustive |
//! | `window`, `part` | Grows a window, extracts it with its constraints, and splices it back |

mod buffers;
mod isops;
mod moves;
mod part;
mod smooth;
mod split;
mod state;

#[cfg(test)]
mod tests;
mod weigh;
mod window;
mod worker;

use std::sync::{Arc, Mutex, PoisonError};

use logic_core::anneal::{Schedule, best_of};
use logic_core::{Network, NodeId, Rng};
use rayon::prelude::*;

use self::part::Part;
use self::smooth::Weights;
use self::weigh::Weighed;
use self::worker::{EXACT_INPUTS, Worker};
use super::{Found, Netlist, Path, Technology, Tuning};

pub(super) struct Annealer<'a> {
    technology: &'a dyn Technology,
    seed: u64,
    /// The runs of a race.
    lanes: u64,
    /// Where each output of the circuit matters, if it has don't cares. Windows do not see them.
    care: Option<Arc<Network>>,
    /// Workers between runs. Their caches save time, and change no result.
    idle: Mutex<Vec<Worker<'a>>>,
}

/// What annealing minimises: first the negative slack against `bound`, and then the cost, times the
/// delay to the power of `exponent` if there is one.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) bound: Path,
    pub(super) exponent: Option<f64>,
    /// Runs from one start differ only if this does.
    pub(super) attempt: u64,
}

impl Goal {
    pub(super) fn within(bound: Path) -> Self {
        Self { bound, exponent: None, attempt: 0 }
    }
}

/// Input vectors that refuted a move. Later runs on the same circuit simulate them from the start.
pub(super) type Counterexamples = Vec<Vec<bool>>;

/// The most gates of a circuit that is annealed whole. That sees every divisor and don't care, but
/// each move takes time linear in the circuit.
const WHOLE_GATES: usize = 400;
/// The most gates of a slice. No window crosses a slice, but growing one takes time linear in it.
const SLICE_GATES: usize = 1000;
/// How often the netlist is sliced anew, in another topological order, so that the borders move.
const ROUNDS: u64 = 6;
/// The most gates of a window. Larger windows have more divisors, and slower moves.
const WINDOW_GATES: usize = 60;
/// The least and the most work for each gate of a window.
const GATE_WORK: (u64, u64) = (2000, 40_000);
/// The work that extracting and splicing a window counts for, for each node of its slice.
const SPLICE_WORK: u64 = 40;

/// The smoothing of delay, in inverter delays: paths that are this much shorter than the longest
/// still count for a third. On a long path it is at least a share of that, so that weights stay finite.
const SMOOTHING: f64 = 0.15;
const LEAST_SMOOTHING: f64 = 0.005;
/// In a simulation, inputs that switch together slow a gate, so near paths count for more.
const SMOOTHING_UNDER_LOADS: f64 = 0.55;

// Initial temperatures, as shares of the technology's. A hot run can reach a far better structure,
// but seldom recovers a good one that it has melted. So a hotter run always races a cooler one.
const HOT: f64 = 1.0;
const MILD: f64 = 0.6;
const COOL: f64 = 0.15;

impl<'a> Annealer<'a> {
    pub(super) fn new(technology: &'a dyn Technology, seed: u64) -> Self {
        Self { technology, seed, lanes: 2, care: None, idle: Mutex::default() }
    }

    pub(super) fn with_lanes(self, lanes: usize) -> Self {
        Self { lanes: lanes as u64, ..self }
    }

    pub(super) fn with_care(self, care: Option<&Network>) -> Self {
        Self { care: care.cloned().map(Arc::new), ..self }
    }

    /// Spends `work` on each start.
    /// The netlists on the way join its steps: each is close to the next, which helps a proof.
    pub(super) fn run(
        &self,
        starts: &mut [Found],
        Goal { bound, exponent, attempt }: Goal,
        work: u64,
        known: &mut Counterexamples,
    ) {
        // Each run on a whole circuit hands its counterexamples to the next, so these go in turn.
        let mut begun = Vec::new();
        for start in starts {
            let mut part = Part::whole(start.netlist.cleaned(), bound, self.technology.inverter());
            part.weights = exponent.and_then(|exponent| self.weights(&part, exponent));
            part.care.clone_from(&self.care);
            part.insert_buffers();
            let mut rng = Rng::stream(self.seed, work + attempt);
            part.counterexamples = std::mem::take(known);
            let left = self.whole(&mut part, work, &mut rng);
            *known = std::mem::take(&mut part.counterexamples);
            begun.push((start, part, left, rng));
        }
        let span = tracing::Span::current();
        begun.into_par_iter().with_max_len(1).for_each(|(start, mut part, work, mut rng)| {
            let _entered = span.enter();
            for _ in (0..ROUNDS).filter(|_| work > 0) {
                start.steps.push(part.netlist.to_network());
                self.round(&mut part, work / ROUNDS, &mut rng);
                tracing::info!(done = work / ROUNDS);
            }
            part.insert_buffers();
            start.netlist = part.netlist.cleaned();
        });
    }

    /// The cost and the delay of `netlist` under its loads, if the technology has them.
    pub(super) fn under_loads(&self, netlist: &Netlist) -> Option<(f64, f64)> {
        self.technology.loads()?;
        let (_, found) = self.weighed(Part::whole(
            netlist.clone(),
            Path::UNBOUNDED,
            self.technology.inverter(),
        ))?;
        Some((found.cost, found.delay))
    }

    /// The weights that price the delay of `part` as its power of `exponent` would, near its present
    /// figures.
    fn weights(&self, part: &Part, exponent: f64) -> Option<Weights> {
        let (weights, found) = self.weighed(part.clone())?;
        let price = exponent * found.cost / found.delay;
        price.is_normal().then_some(Weights { price, ..weights })
    }

    /// The smooth timing of a whole netlist, unless the weight of its paths overflows.
    fn weighed(&self, mut part: Part) -> Option<(Weights, Weighed)> {
        let longest = f64::from(part.netlist.longest(&part.inverter).delay);
        let share =
            if self.technology.loads().is_some() { SMOOTHING_UNDER_LOADS } else { SMOOTHING };
        let smoothing = (share * f64::from(part.inverter.delay)).max(LEAST_SMOOTHING * longest);
        part.weights = Some(Weights::of(&part.netlist, self.technology.loads(), smoothing));
        let found = part.weighed().filter(|found| found.delay.is_finite());
        part.weights.zip(found)
    }

    /// Anneals a small circuit whole, and returns the work that is left for windows.
    fn whole(&self, part: &mut Part, work: u64, rng: &mut Rng) -> u64 {
        let (gates, inputs) = (part.netlist.gates.len(), part.netlist.input_count);
        let spent = match gates {
            0 => return 0,
            _ if gates > WHOLE_GATES || inputs > 2 * WHOLE_GATES => return work,
            _ if inputs <= EXACT_INPUTS => work,
            _ => work / 4 * if gates <= WHOLE_GATES / 3 { 3 } else { 1 },
        };
        for (work, heats) in [(spent / 4 * 3, [HOT, MILD]), (spent / 4, [MILD, COOL])] {
            self.race(part, rng.word(), |runner, part, worker, rng| {
                worker.run(part, self.schedule(work / self.lanes, heats[runner % 2]), rng);
            });
            tracing::info!(done = work);
        }
        work - spent
    }

    fn schedule(&self, work: u64, heat: f64) -> Schedule {
        let Tuning { unit, temperatures: (hot, cold), .. } = self.technology.tuning();
        let first = heat * f64::from(hot * unit);
        Schedule::new(work, first, f64::from(cold * unit).min(first))
    }

    fn with_worker(&self, job: impl FnOnce(&mut Worker)) {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut worker = spare.unwrap_or_else(|| Worker::new(self.technology));
        job(&mut worker);
        idle().push(worker);
    }

    /// Runs `job` on copies of `part` in parallel, and keeps the best.
    fn race(
        &self,
        part: &mut Part,
        seed: u64,
        job: impl Fn(usize, &mut Part, &mut Worker, &mut Rng) + Sync,
    ) {
        (_, *part) = best_of(self.lanes as usize, seed, |runner, rng| {
            let mut copy = part.clone();
            self.with_worker(|worker| job(runner, &mut copy, worker, rng));
            (copy.score(), copy)
        });
    }

    /// Anneals windows in every slice, and keeps the result unless it is worse.
    fn round(&self, part: &mut Part, work: u64, rng: &mut Rng) {
        let (seed, gates) = (rng.word(), part.netlist.gates.len());
        if gates < 2 * WINDOW_GATES {
            return self.race(part, seed, |_, part, worker, rng| {
                self.windows(part, work / self.lanes, worker, rng);
            });
        }
        let (uses, times, weighed) = (part.uses(), part.time_budgets(), part.weighed());
        let nodes: Vec<NodeId> = part.netlist.gates().map(|(node, _)| node).collect();
        let count = gates.div_ceil(SLICE_GATES).next_multiple_of(2);
        let slices = nodes.par_chunks(gates.div_ceil(count)).enumerate().with_max_len(1);
        let annealed = slices.map(|(index, inside)| {
            let (mut slice, boundary) = part.extract(inside, &uses, &times, &times);
            weighed.iter().for_each(|around| part.surround(&mut slice, &boundary, around));
            let share = work / gates as u64 * inside.len() as u64;
            let rng = &mut Rng::stream(seed, index as u64);
            self.with_worker(|worker| self.windows(&mut slice, share, worker, rng));
            (slice.netlist, boundary)
        });
        let mut next = part.clone();
        next.splice(&annealed.collect::<Vec<_>>(), rng);
        if next.score() <= part.score() {
            *part = next;
        }
    }

    /// Anneals one random window after another until `work` is spent.
    fn windows(&self, part: &mut Part, mut work: u64, worker: &mut Worker, rng: &mut Rng) {
        // With little work to spend, short runs in many windows gain most.
        let gates = part.netlist.gates.len().max(1) as u64;
        let gate_work = (work / gates / 2).clamp(GATE_WORK.0, GATE_WORK.1);
        let is_timed = part.is_timed();
        while work > 0 && !part.netlist.gates.is_empty() {
            let (inside, frozen) = window::grow(&part.netlist, EXACT_INPUTS, WINDOW_GATES, rng);
            let spent = gate_work * (inside.len() - frozen) as u64;
            work = work.saturating_sub(spent + SPLICE_WORK * part.netlist.node_count() as u64);
            let required = part.required(|node| is_timed && !inside[frozen..].contains(&node));
            let (mut window, boundary) =
                part.extract(&inside, &part.uses(), &part.arrivals(), &required);
            window.frozen = frozen;
            part.weighed().iter().for_each(|around| part.surround(&mut window, &boundary, around));
            worker.run(&mut window, self.schedule(spent, MILD), rng);
            part.splice(&[(window.netlist, boundary)], rng);
        }
    }
}
