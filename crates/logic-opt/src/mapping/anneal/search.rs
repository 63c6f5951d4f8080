//! Annealing one part.
//!
//! With few inputs the tables hold every vector, and each move is exact. With more they hold
//! samples, so the netlist is proved now and then; a failure adds its counterexample to the samples
//! and returns to the last netlist that was proved.

use logic_core::Rng;
use logic_core::anneal::Schedule;
use logic_proof::Verdict;

use super::Examples;
use super::moves::Mover;
use super::part::Part;
use super::state::State;
use super::table::{Forms, Table};
use crate::mapping::catalogue::Catalogue;
use crate::mapping::{Netlist, Technology};

/// The most inputs of a part whose tables are exhaustive.
pub(super) const EXACT_INPUTS: usize = 10;
/// The accepted moves between two proofs.
const PROOF_INTERVALS: (u64, u64) = (8, 4000);

/// What the searches of one thread share.
pub(super) struct Searcher<'a> {
    catalogue: Catalogue<'a>,
    forms: Forms,
    unit: f32,
}

type Score = (u64, u32);

impl<'a> Searcher<'a> {
    pub(super) fn new(technology: &'a dyn Technology) -> Self {
        Self {
            catalogue: Catalogue::new(technology),
            forms: Forms::default(),
            unit: technology.tuning().unit,
        }
    }

    /// The last of the best netlists met. The schedule's steps are units of work.
    pub(super) fn run(
        &mut self,
        part: &Part,
        schedule: Schedule,
        examples: &mut Examples,
        rng: &mut Rng,
    ) -> Netlist {
        self.catalogue.trim();
        match part.netlist.input_count {
            count @ ..=6 => self.exact::<1>(part, &Table::exhaustive(count), schedule, rng),
            count @ ..=8 => self.exact::<4>(part, &Table::exhaustive(count), schedule, rng),
            count @ ..=EXACT_INPUTS => {
                self.exact::<16>(part, &Table::exhaustive(count), schedule, rng)
            }
            _ if examples.len() < Table::<2>::VECTORS => {
                self.sampled::<4>(part, examples, schedule, rng)
            }
            _ => self.sampled::<8>(part, examples, schedule, rng),
        }
    }

    fn exact<const W: usize>(
        &mut self,
        part: &Part,
        inputs: &[Table<W>],
        schedule: Schedule,
        rng: &mut Rng,
    ) -> Netlist {
        let mut state = State::new(part, inputs, self.catalogue.inverter, &mut self.forms);
        let mut mover = Mover::new(&mut self.catalogue, self.unit);
        let mut best = ((state.lateness, state.cost), part.netlist.clone());
        while mover.work < schedule.steps() {
            let tolerance = tolerance(schedule, mover.work, rng);
            if mover.step(&mut state, tolerance, rng) && (state.lateness, state.cost) <= best.0 {
                best = ((state.lateness, state.cost), state.to_netlist());
            }
        }
        best.1
    }

    fn sampled<const W: usize>(
        &mut self,
        part: &Part,
        examples: &mut Examples,
        schedule: Schedule,
        rng: &mut Rng,
    ) -> Netlist {
        let mut inputs = Table::<W>::random(part.netlist.input_count, rng);
        examples
            .iter()
            .enumerate()
            .for_each(|(number, example)| plant(&mut inputs, number, example));
        let mut state = State::new(part, &inputs, self.catalogue.inverter, &mut self.forms);
        let mut mover = Mover::new(&mut self.catalogue, self.unit);
        let mut best: (Score, Netlist) = ((state.lateness, state.cost), part.netlist.clone());
        let (mut proved, mut interval) = (part.netlist.clone(), PROOF_INTERVALS.0);
        let mut params = logic_proof::Params::default();
        (params.conflicts, params.simulation, params.diagram) = (5000, 1 << 17, 0);
        while mover.work < schedule.steps() {
            let (mut accepted, mut record) = (0, None);
            while accepted < interval && mover.work < schedule.steps() {
                let tolerance = tolerance(schedule, mover.work, rng);
                accepted += u64::from(mover.step(&mut state, tolerance, rng));
                let score = (state.lateness, state.cost);
                if score < record.as_ref().map_or(best.0, |record: &(Score, Netlist)| record.0) {
                    record = Some((score, state.to_netlist()));
                }
            }
            // A record is proved on the way to the present netlist, which splits the proof in two.
            let claims = record
                .map(|(score, netlist)| (Some(score), netlist))
                .into_iter()
                .chain([(None, state.to_netlist())]);
            interval = (interval + interval / 4).min(PROOF_INTERVALS.1);
            for (score, netlist) in claims {
                mover.work += PROOF_WORK * netlist.node_count() as u64;
                let verdict =
                    logic_proof::equivalent(&proved.to_network(), &netlist.to_network(), &params);
                if verdict == Verdict::Proved {
                    best = score.map_or(best, |score| (score, netlist.clone()));
                    proved = netlist;
                    continue;
                }
                if let Verdict::Refuted(example) = verdict {
                    plant(&mut state.tables[1..], examples.len(), &example.inputs);
                    examples.push(example.inputs);
                }
                interval = (interval / 2).max(PROOF_INTERVALS.0);
                state.load(&proved);
                break;
            }
        }
        best.1
    }
}

/// The last stretch accepts no rise: a large netlist always has some flaws at any temperature.
fn tolerance(schedule: Schedule, work: u64, rng: &mut Rng) -> f32 {
    let quench = schedule.steps() - schedule.steps() / 12;
    if work < quench { schedule.tolerance(work, rng) as f32 } else { 0.0 }
}

/// Counterexamples fill the vectors from the last, and then replace the oldest.
fn plant<const W: usize>(inputs: &mut [Table<W>], number: usize, example: &[bool]) {
    let vector = Table::<W>::VECTORS - 1 - number % (Table::<W>::VECTORS - 32);
    inputs.iter_mut().zip(example).for_each(|(table, &value)| table.set(vector, value));
}

/// The work that a proof counts for, for each node.
const PROOF_WORK: u64 = 400;
