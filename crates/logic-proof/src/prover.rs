//! A network under construction that answers whether a signal can be 1.

use logic_core::{Network, Node, Signal};

use crate::Params;
use crate::patterns::{first_vector, random_batch};
use crate::sat::{Answer, Solver, complete_vector};
use crate::window::Window;

/// Tries simulation, then a window, then SAT, all within one budget.
pub(crate) struct Prover {
    pub(crate) network: Network,
    /// What is left of the budgets.
    pub(crate) budget: Params,
    batches: [Vec<u64>; BATCHES],
    words: Vec<[u64; BATCHES]>,
    window: Window,
    solver: Solver,
}

/// When a signal is 1.
#[derive(PartialEq, Eq)]
pub(crate) enum Occurs {
    Never,
    Under(Vec<bool>),
    Unknown,
}

const BATCHES: usize = 4;

impl Prover {
    pub(crate) fn new(network: Network, params: &Params) -> Self {
        Self {
            batches: std::array::from_fn(|batch| random_batch(network.inputs().len(), batch)),
            network,
            budget: params.clone(),
            words: Vec::new(),
            window: Window::default(),
            solver: Solver::new(),
        }
    }

    /// Looks for a vector that sets `signal`.
    pub(crate) fn occurs(&mut self, signal: Signal) -> Occurs {
        self.occurs_within(signal, u64::MAX)
    }

    /// Looks for a vector that sets `signal`, for at most `conflicts` conflicts.
    pub(crate) fn occurs_within(&mut self, signal: Signal, conflicts: u64) -> Occurs {
        if signal == Signal::FALSE {
            return Occurs::Never;
        }
        self.simulate_new_nodes();
        let mut simulated = self.batches.iter().zip(self.words_of(signal));
        if let Some(vector) = simulated.find_map(|(batch, lanes)| first_vector(batch, lanes)) {
            return Occurs::Under(vector);
        }
        let pair = [signal, Signal::FALSE];
        if self.window.proves_equal(&self.network, pair) {
            return Occurs::Never;
        }
        match self.solver.compare(&self.network, pair, conflicts, &mut self.budget.conflicts) {
            Answer::Equal => Occurs::Never,
            Answer::Differ(values) => Occurs::Under(complete_vector(&self.network, &values)),
            Answer::Unknown => Occurs::Unknown,
        }
    }

    fn simulate_new_nodes(&mut self) {
        for &node in &self.network.nodes()[self.words.len()..] {
            let fanins = node.fanins().map(|pair| pair.map(|fanin| self.words_of(fanin)));
            let [a, b] = fanins.unwrap_or_default();
            self.words.push(std::array::from_fn(|batch| match node {
                Node::Constant => 0,
                Node::Input(index) => self.batches[batch][index as usize],
                Node::And(..) => a[batch] & b[batch],
                Node::Xor(..) => a[batch] ^ b[batch],
            }));
        }
    }

    fn words_of(&self, signal: Signal) -> [u64; BATCHES] {
        self.words[signal.node().index()]
            .map(|word| if signal.is_complemented() { !word } else { word })
    }
}
