//! Combinational equivalence checking.
//!
//! Both networks go into one hashed graph, which rounds of rising effort shrink until each pair of
//! outputs is one signal. A round simulates exhaustively what is small enough, merges equal nodes,
//! and puts the remaining outputs to SAT (Mishchenko, Chatterjee, Brayton and Eén, "Improvements to
//! Combinational Equivalence Checking"). Unlike there, the first round uses windows and no SAT,
//! and a network that looks like a decision diagram is then compared by BDDs.

mod classes;
mod diagram;
mod exhaustive;
mod miter;
mod samples;
mod sweep;

use logic_core::Network;

use crate::Params;
use miter::Miter;
use samples::Samples;
use sweep::{Effort, sweep};

/// The answer to whether two networks are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// Every output agrees under every input vector.
    Proved,
    /// They differ.
    Refuted(Counterexample),
    /// The budget ran out before a proof or a difference was found.
    Undecided,
}

/// An input vector under which two networks differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The value of each input.
    pub inputs: Vec<bool>,
    /// The position of an output that differs.
    pub output: usize,
}

/// Proves two networks equal, or finds a vector that tells them apart. Ports match by position.
///
/// # Panics
/// If the networks differ in their number of inputs or of outputs.
pub fn equivalent(a: &Network, b: &Network, params: &Params) -> Verdict {
    equivalent_via(a, b, &[], params)
}

/// Like [`equivalent`], given the networks that `a` passed through on its way to `b`, in order.
///
/// Each step is proved equal to the one before, which is far easier than the whole if each changes
/// little. A step that has other ports, is wrong or cannot be proved is passed over.
///
/// # Panics
/// If `a` and `b` differ in their number of inputs or of outputs.
pub fn equivalent_via(a: &Network, b: &Network, steps: &[&Network], params: &Params) -> Verdict {
    let ports = |network: &Network| (network.inputs().len(), network.outputs().len());
    assert_eq!(ports(a), ports(b), "the networks have different ports");
    let _span = tracing::debug_span!("equivalence").entered();
    let mut budget = params.clone();
    let mut proved = a;
    for &step in steps.iter().filter(|step| ports(step) == ports(a)) {
        // A step that leads nowhere must leave something for the rest.
        let reserve = budget.conflicts / 4;
        budget.conflicts -= reserve;
        if decide(proved, step, &mut budget) == Verdict::Proved {
            proved = step;
        }
        budget.conflicts += reserve;
    }
    decide(proved, b, &mut budget)
}

/// A clean copy of `network` in which nodes that are proved equal or complementary are one node.
pub fn merge_equivalent(network: &Network, params: &Params) -> Network {
    let mut samples = Samples::new(network.inputs().len());
    let effort = Effort { conflicts: 1000, second_half: 0 };
    sweep(&network.cleaned(), &mut samples, effort, &mut params.conflicts.clone()).cleaned()
}

/// Per round: the most simulation steps for one cone, and the conflicts for a node and an output.
const ROUNDS: [(u64, u64, u64); 4] =
    [(1 << 21, 0, 0), (1 << 27, 300, 1000), (1 << 33, 5000, 20_000), (u64::MAX, 50_000, u64::MAX)];

fn decide(a: &Network, b: &Network, budget: &mut Params) -> Verdict {
    match run_rounds(a, b, budget) {
        Ok(true) => Verdict::Proved,
        Ok(false) => Verdict::Undecided,
        Err(counterexample) => Verdict::Refuted(counterexample),
    }
}

/// Whether every output is proved.
fn run_rounds(a: &Network, b: &Network, budget: &mut Params) -> Result<bool, Counterexample> {
    let mut miter = Miter::new(a, b);
    let mut samples = Samples::new(miter.network().inputs().len());
    for (steps, node_conflicts, output_conflicts) in ROUNDS {
        if miter.is_proved() {
            break;
        }
        miter.simulate(samples.batches())?;
        miter.exhaust(steps, &mut budget.simulation)?;
        // Inner nodes only help, so the outputs keep half of the budget.
        let reserve = budget.conflicts / 2;
        budget.conflicts -= reserve;
        miter.sweep(&mut samples, node_conflicts, &mut budget.conflicts);
        budget.conflicts += reserve;
        miter.solve(output_conflicts, &mut budget.conflicts)?;
        if node_conflicts == 0 {
            miter.compare_diagrams(b, &mut budget.diagram)?;
            miter.compare_diagrams(a, &mut budget.diagram)?;
        }
        let gates = miter.network().gate_count();
        tracing::debug!(gates, conflicts_left = budget.conflicts, "round finished");
    }
    Ok(miter.is_proved())
}
