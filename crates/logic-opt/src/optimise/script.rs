//! The order of the passes, and the record of the best network so far.

use logic_core::Network;
use logic_proof::merge_equivalent;

use super::balance::balance;
use super::editor::Rules;
use super::refactor::refactor;
use super::resubstitute::resubstitute;
use super::rewrite::rewrite;
use super::{OptimiseParams, Optimised, cost};

#[derive(Clone, Copy, Debug)]
enum Pass {
    /// SAT sweeping.
    Merge,
    Balance,
    Rewrite,
    Refactor,
    /// With windows of this many leaves: 8, 10 or 12.
    Resubstitute(u8),
    /// The pass with moves that gain nothing.
    ZeroGain(&'static Pass),
}
use Pass::{Balance, Merge, Refactor, Resubstitute, Rewrite, ZeroGain};

const QUICK: &[Pass] = &[
    Rewrite,
    Merge,
    Resubstitute(8),
    Balance,
    Refactor,
    ZeroGain(&Rewrite),
    ZeroGain(&Resubstitute(8)),
    Rewrite,
];
const ROUND: &[Pass] = &[
    Balance,
    Resubstitute(10),
    ZeroGain(&Refactor),
    ZeroGain(&Rewrite),
    ZeroGain(&Resubstitute(8)),
    Balance,
    ZeroGain(&Rewrite),
    Resubstitute(12),
];

/// For each unit of effort: the most rounds, and the gates that they may start from in all.
const ROUNDS: u64 = 8;
const GATES: u64 = 200_000;
/// A network with fewer gates or inputs is proved without steps.
const QUICK_PROOF_GATES: usize = 300;
const QUICK_PROOF_INPUTS: usize = 16;
const MOST_STEPS: usize = 8;

/// `network` must be clean.
pub(super) fn run(network: Network, params: &OptimiseParams) -> Optimised {
    let needs_steps =
        network.gate_count() > QUICK_PROOF_GATES && network.inputs().len() > QUICK_PROOF_INPUTS;
    let mut script = Script {
        params,
        needs_steps,
        passes: 0,
        current: network.clone(),
        steps: Vec::new(),
        best: Optimised { network, steps: Vec::new() },
    };
    script.accept(script.current.with_xors());
    script.round(QUICK);
    let (effort, mut gates) = (u64::from(params.effort), 0);
    for _ in 0..ROUNDS * effort {
        let before = script.rank(&script.best.network);
        gates += script.current.gate_count() as u64;
        script.round(ROUND);
        if script.rank(&script.best.network) >= before || gates > GATES * effort {
            break;
        }
    }
    script.best
}

struct Script<'a> {
    params: &'a OptimiseParams,
    needs_steps: bool,
    passes: u64,
    current: Network,
    /// The way to the current network.
    steps: Vec<Network>,
    best: Optimised,
}

impl Script<'_> {
    fn round(&mut self, passes: &[Pass]) {
        let OptimiseParams { xor_cost, keep_depth, .. } = *self.params;
        let rules = Rules { xor_cost, keep_depth, zero_gain: false };
        for &pass in passes {
            self.passes += 1;
            self.accept(self.apply(pass, rules));
            tracing::trace!(?pass, cost = cost(&self.current, self.params.xor_cost));
        }
        if self.needs_steps {
            if self.steps.len() == MOST_STEPS {
                // The late rounds change the least.
                self.steps.remove(MOST_STEPS - 2);
            }
            self.steps.push(self.current.clone());
        }
    }

    fn apply(&self, pass: Pass, rules: Rules) -> Network {
        logic_core::cancel::checkpoint();
        let network = &self.current;
        match pass {
            Merge => {
                let effort = u64::from(self.params.effort);
                let conflicts = 1000 + network.gate_count() as u64 / 4 + 4000 * effort;
                merge_equivalent(network, &logic_proof::Params::default().with_conflicts(conflicts))
            }
            Balance => balance(network, rules.keep_depth),
            Rewrite => rewrite(network, rules),
            Refactor => refactor::<16>(network, rules, self.params.seed.wrapping_add(self.passes)),
            Resubstitute(..=8) => resubstitute::<4>(network, rules),
            Resubstitute(9..=10) => resubstitute::<16>(network, rules),
            Resubstitute(_) => resubstitute::<64>(network, rules),
            ZeroGain(&pass) => self.apply(pass, Rules { zero_gain: true, ..rules }),
        }
    }

    /// Goes on from `network`, unless it is too deep.
    fn accept(&mut self, network: Network) {
        if self.params.keep_depth && network.depth() > self.current.depth() {
            return;
        }
        if self.rank(&network) < self.rank(&self.best.network) {
            if self.best.steps != self.steps {
                self.best.steps.clone_from(&self.steps);
            }
            self.best.network.clone_from(&network);
        }
        self.current = network;
    }

    /// At equal cost, fewer gates mean more XOR gates.
    fn rank(&self, network: &Network) -> (u64, usize, usize) {
        (cost(network, self.params.xor_cost), network.gate_count(), network.depth())
    }
}
