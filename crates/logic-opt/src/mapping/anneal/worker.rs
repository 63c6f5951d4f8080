//! One annealing run on one part.
//!
//! With few inputs the simulation is exhaustive, and each move is exact. With more it is a sample,
//! so the netlist is proved at intervals. A failed proof adds its counterexample to the sample, and
//! the run returns to the last netlist that was proved.

use logic_core::Rng;
use logic_core::anneal::Schedule;
use logic_proof::Verdict;

use super::Counterexamples;
use super::isops::Isops;
use super::moves::Mover;
use super::part::{Part, Score};
use super::state::State;
use crate::mapping::matches::MatchCache;
use crate::mapping::{Netlist, Technology};
use crate::signature::Table;

/// The most inputs of a part whose simulation is exhaustive. Each more doubles the time of a move.
pub(super) const EXACT_INPUTS: usize = 10;
/// The least and the most accepted moves between two proofs. The interval grows by a quarter with
/// each success and halves with each failure, since a failure loses every move in it.
const PROOF_INTERVALS: (u64, u64) = (8, 4000);
/// The work that one proof counts for: for each gate of the XAG, and more if it runs out.
const PROOF_WORK: u64 = 250;
const UNDECIDED_WORK: u64 = 1_500_000;
/// The budgets of one proof. A proof that runs out counts as a failure.
const PROOF_CONFLICTS: u64 = 5000;
const PROOF_SIMULATION: u64 = 1 << 22;
/// The last one of so many parts of a run accepts no rise in cost. At any temperature above 0, a
/// large netlist has some gates that are worse than they need be.
const QUENCH: u64 = 12;
/// The work that timing a gate under its load counts for.
const LOAD_WORK: u64 = 16;
/// The vectors of a sample that stay random, however many counterexamples there are.
const RANDOM_VECTORS: usize = 32;

/// The caches that the runs of one thread share.
pub(super) struct Worker<'a> {
    matches: MatchCache<'a>,
    isops: Isops,
    unit: f32,
}

impl<'a> Worker<'a> {
    pub(super) fn new(technology: &'a dyn Technology) -> Self {
        let unit = technology.tuning().unit;
        Self { matches: MatchCache::new(technology), isops: Isops::default(), unit }
    }

    /// Leaves in `part` the best netlist that it meets. The schedule's steps are units of work.
    pub(super) fn run(&mut self, part: &mut Part, schedule: Schedule, rng: &mut Rng) {
        self.matches.trim();
        let mut known = std::mem::take(&mut part.counterexamples);
        part.netlist = match part.netlist.input_count {
            ..=6 => self.exact::<1>(part, schedule, rng),
            7..=8 => self.exact::<4>(part, schedule, rng),
            9..=EXACT_INPUTS => self.exact::<16>(part, schedule, rng),
            _ if known.len() < Table::<2>::VECTORS => {
                self.sampled::<4>(part, &mut known, schedule, rng)
            }
            _ => self.sampled::<8>(part, &mut known, schedule, rng),
        };
        part.counterexamples = known;
    }

    /// Of equally good netlists it returns the last, so that windows drift across plateaus.
    fn exact<const W: usize>(&mut self, part: &Part, schedule: Schedule, rng: &mut Rng) -> Netlist {
        let inputs = Table::<W>::exhaustive(part.netlist.input_count);
        let mut state = State::new(part, &inputs, &mut self.isops);
        let mut mover = Mover::new(&mut self.matches, self.unit);
        let mut best = (state.score(), part.netlist.clone());
        while mover.work < schedule.steps() {
            let tolerance = tolerance(schedule, mover.work, rng);
            if step(&mut mover, &mut state, tolerance, rng) && state.score() <= best.0 {
                best = (state.score(), state.to_netlist());
            }
        }
        best.1
    }

    fn sampled<const W: usize>(
        &mut self,
        part: &Part,
        known: &mut Counterexamples,
        schedule: Schedule,
        rng: &mut Rng,
    ) -> Netlist {
        let mut inputs = Table::<W>::random(part.netlist.input_count, rng);
        for (number, example) in known.iter().enumerate() {
            plant(&mut inputs, number, example);
        }
        let mut state = State::new(part, &inputs, &mut self.isops);
        let mut mover = Mover::new(&mut self.matches, self.unit);
        let mut best: (Score, Netlist) = (state.score(), part.netlist.clone());
        let (mut proved, mut interval) = (part.netlist.clone(), PROOF_INTERVALS.0);
        let params = logic_proof::Params::default().with_conflicts(PROOF_CONFLICTS);
        let params = params.with_simulation(PROOF_SIMULATION).with_diagram(0);
        while mover.work < schedule.steps() {
            let (mut accepted, mut record) = (0, None);
            while accepted < interval && mover.work < schedule.steps() {
                let tolerance = tolerance(schedule, mover.work, rng);
                accepted += u64::from(step(&mut mover, &mut state, tolerance, rng));
                let score = state.score();
                if score < record.as_ref().map_or(best.0, |record: &(Score, Netlist)| record.0) {
                    record = Some((score, state.to_netlist()));
                }
            }
            // A record is proved on the way to the present netlist, which splits the proof in two.
            let record = record.map(|(score, netlist)| (Some(score), netlist));
            let claims = record.into_iter().chain([(None, state.to_netlist())]);
            interval = (interval + interval / 4).min(PROOF_INTERVALS.1);
            for (score, netlist) in claims {
                let claimed = part.cared(&netlist);
                let verdict = logic_proof::equivalent(&part.cared(&proved), &claimed, &params);
                mover.work += PROOF_WORK * claimed.nodes().len() as u64;
                mover.work += UNDECIDED_WORK * u64::from(verdict == Verdict::Undecided);
                if verdict == Verdict::Proved {
                    best = score.map_or(best, |score| (score, netlist.clone()));
                    proved = netlist;
                    continue;
                }
                if let Verdict::Refuted(example) = verdict {
                    plant(&mut state.tables[1..], known.len(), &example.inputs);
                    state.simulate_cares();
                    known.push(example.inputs);
                }
                interval = (interval / 2).max(PROOF_INTERVALS.0);
                state.load(&proved);
                break;
            }
        }
        best.1
    }
}

/// Makes one move, and returns whether it found one. Under loads a move is proposed by typical
/// figures, with a small gate more tolerance, and is taken back unless the true ones allow it.
fn step<const W: usize>(
    mover: &mut Mover<W>,
    state: &mut State<W>,
    tolerance: f32,
    rng: &mut Rng,
) -> bool {
    if state.part.weights.as_ref().is_none_or(|weights| weights.loads.is_none()) {
        return mover.step(state, tolerance, rng);
    }
    let (before, (_, cost)) = (state.to_netlist(), state.score());
    if !mover.step(state, tolerance + mover.unit, rng) {
        return false;
    }
    mover.work += LOAD_WORK * state.order.len() as u64;
    let is_allowed = state.score().1 as f32 <= cost as f32 + tolerance;
    if !is_allowed {
        state.load(&before);
    }
    is_allowed
}

/// The rise in cost that the next move may make.
fn tolerance(schedule: Schedule, work: u64, rng: &mut Rng) -> f32 {
    let quench = schedule.steps() - schedule.steps() / QUENCH;
    if work < quench { schedule.tolerance(work, rng) as f32 } else { 0.0 }
}

/// Counterexamples fill the vectors from the last, and then replace the oldest.
fn plant<const W: usize>(inputs: &mut [Table<W>], number: usize, example: &[bool]) {
    let vector = Table::<W>::VECTORS - 1 - number % (Table::<W>::VECTORS - RANDOM_VECTORS);
    inputs.iter_mut().zip(example).for_each(|(table, &value)| table.set(vector, value));
}
