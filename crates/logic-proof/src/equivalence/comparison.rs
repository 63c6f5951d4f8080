//! The rounds of rising effort on one pair of networks.

use logic_core::Network;

use super::miter::Miter;
use super::samples::Samples;
use super::sweep::Effort;
use super::{Counterexample, Verdict};
use crate::Params;

/// Per round: the most simulation steps for one cone, the effort on a node, and the conflicts for an
/// output.
const ROUNDS: [(u64, Effort, u64); 5] = [
    (1 << 21, Effort::Windows, 0),
    (0, Effort::Across, 0),
    (1 << 27, Effort::Cones(300), 1000),
    (1 << 33, Effort::Cones(5000), 20_000),
    (u64::MAX, Effort::Cones(50_000), u64::MAX),
];
const QUICK_ROUNDS: usize = 3;

/// A comparison that can stop after the quick rounds, and go on with another budget.
pub(super) struct Comparison<'a> {
    sides: [&'a Network; 2],
    rounds_done: usize,
    state: State,
}

enum State {
    Open(Box<(Miter, Samples)>),
    Settled(Verdict),
}

impl<'a> Comparison<'a> {
    pub(super) fn new(a: &'a Network, b: &'a Network) -> Self {
        let open = Box::new((Miter::new(a, b), Samples::new(a.inputs().len())));
        Self { sides: [a, b], rounds_done: 0, state: State::Open(open) }
    }

    pub(super) fn start(&mut self, budget: &mut Params) {
        self.advance(QUICK_ROUNDS, budget);
    }

    pub(super) fn finish(mut self, budget: &mut Params) -> Verdict {
        self.advance(ROUNDS.len(), budget);
        match self.state {
            State::Open(_) => Verdict::Undecided,
            State::Settled(verdict) => verdict,
        }
    }

    fn advance(&mut self, rounds: usize, budget: &mut Params) {
        while let State::Open(open) = &mut self.state
            && self.rounds_done < rounds
        {
            let (miter, samples) = &mut **open;
            match round(miter, samples, self.sides, ROUNDS[self.rounds_done], budget) {
                Err(example) => self.state = State::Settled(Verdict::Refuted(example)),
                Ok(()) if miter.is_proved() => self.state = State::Settled(Verdict::Proved),
                Ok(()) => self.rounds_done += 1,
            }
        }
    }
}

fn round(
    miter: &mut Miter,
    samples: &mut Samples,
    [a, b]: [&Network; 2],
    (steps, effort, output_conflicts): (u64, Effort, u64),
    budget: &mut Params,
) -> Result<(), Counterexample> {
    if miter.is_proved() {
        return Ok(());
    }
    miter.simulate(samples.batches())?;
    miter.exhaust(steps, &mut budget.simulation)?;
    // Inner nodes only help, so the outputs keep half of the budget.
    let reserve = budget.conflicts / 2;
    budget.conflicts -= reserve;
    miter.sweep(samples, effort, &mut budget.conflicts);
    budget.conflicts += reserve;
    miter.solve(output_conflicts, &mut budget.conflicts)?;
    if effort == Effort::Windows {
        let mut steps = budget.diagram;
        miter.compare_diagrams(b, &mut steps)?;
        miter.compare_diagrams(a, &mut steps)?;
    }
    let gates = miter.network().gate_count();
    tracing::debug!(gates, conflicts_left = budget.conflicts, "round finished");
    Ok(())
}
