//! Combinational equivalence checking.
//!
//! Both networks go into one miter, which rounds of rising effort shrink until each pair of outputs
//! is one signal. A round simulates exhaustively what is small enough, merges nodes by SAT
//! sweeping, and puts the remaining outputs to SAT (Mishchenko, Chatterjee, Brayton and Eén,
//! "Improvements to Combinational Equivalence Checking"). Unlike there, the first round uses
//! windows and no SAT, and a network that looks like a decision diagram is then compared by BDDs. The
//! second uses SAT only on the gates near a pair of nodes.

mod classes;
mod comparison;
mod diagram;
mod exhaustive;
mod miter;
mod samples;
mod sweep;

use logic_core::Network;
use rayon::prelude::*;

use crate::Params;
use comparison::Comparison;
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
#[doc(alias("CEC", "miter"))]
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
    let steps = steps.iter().copied().filter(|step| ports(step) == ports(a));
    let chain: Vec<&Network> = [a].into_iter().chain(steps).chain([b]).collect();
    let steps = exhaustive::cost(a.inputs().len(), a.gate_count() + b.gate_count());
    if steps > params.simulation / 2 {
        return along(&chain, params);
    }
    // Every vector can be tried, so the other ways get only about the time that this would take.
    let conflicts = params.conflicts.min(exhaustive::words(a.inputs().len()) / WORDS_PER_CONFLICT);
    let share = params.clone().with_conflicts(conflicts).with_simulation(steps / 8);
    match if steps > QUICK_SIMULATION { along(&chain, &share) } else { Verdict::Undecided } {
        Verdict::Undecided => {
            let (mut miter, samples) = (Miter::new(a, b), Samples::new(a.inputs().len()));
            let tried = miter.simulate(samples.batches());
            let tried = tried.and_then(|()| miter.exhaust(u64::MAX, &mut { u64::MAX }));
            let verdict = if miter.is_proved() { Verdict::Proved } else { Verdict::Undecided };
            tried.map_or_else(Verdict::Refuted, |()| verdict)
        }
        verdict => verdict,
    }
}

/// A conflict takes about as long as simulating the whole miter on so many words.
const WORDS_PER_CONFLICT: u64 = 8;
/// Exhaustive simulation of at most so many steps is quicker than any other proof.
const QUICK_SIMULATION: u64 = 1 << 25;

/// Compares the two ends of `chain`, by way of the networks between.
fn along(chain: &[&Network], params: &Params) -> Verdict {
    let (links, mut budget) = open_links(chain, params);
    let (mut proved, mut verdict) = (0, Verdict::Undecided);
    for (step, link) in (1..).zip(links) {
        // A step that cannot be proved must leave some budget for the later ones.
        let reserve = if step + 1 < chain.len() { budget.conflicts / 4 } else { 0 };
        budget.conflicts -= reserve;
        verdict = if proved + 1 == step {
            link.finish(&mut budget)
        } else {
            Comparison::new(chain[proved], chain[step]).finish(&mut budget)
        };
        if verdict == Verdict::Proved {
            proved = step;
        }
        budget.conflicts += reserve;
    }
    verdict
}

/// Compares all neighbours in `chain` by the quick rounds, which settle most, and returns the
/// budget that is left. Each pair has a fixed share, so threads change nothing.
fn open_links<'a>(chain: &[&'a Network], params: &Params) -> (Vec<Comparison<'a>>, Params) {
    let count = chain.len() as u64 - 1;
    let mut share = params.clone();
    share.conflicts = (params.conflicts - params.conflicts / 4) / count;
    share.simulation /= count;
    let (links, rests): (_, Vec<Params>) = chain
        .par_windows(2)
        .with_max_len(1)
        .map(|pair| {
            let (mut link, mut rest) = (Comparison::new(pair[0], pair[1]), share.clone());
            link.start(&mut rest);
            (link, rest)
        })
        .unzip();
    let mut budget = params.clone();
    for rest in rests {
        budget.conflicts -= share.conflicts - rest.conflicts;
        budget.simulation -= share.simulation - rest.simulation;
    }
    (links, budget)
}

/// A clean copy of `network` in which nodes that are proved equal or complementary are one node.
#[doc(alias("SAT sweeping", "fraig"))]
pub fn merge_equivalent(network: &Network, params: &Params) -> Network {
    let mut samples = Samples::new(network.inputs().len());
    let budget = &mut params.conflicts.clone();
    sweep(&network.cleaned(), 0, &mut samples, Effort::Cones(1000), budget).cleaned()
}
