//! The miter: two networks on shared inputs, with the pairs of outputs still to be proved equal.

use logic_core::{Network, Signal};

use super::Counterexample;
use super::diagram::{Diagrams, hidden_order};
use super::exhaustive::Cone;
use super::samples::Samples;
use super::sweep::{Effort, sweep};
use crate::patterns::first_vector;
use crate::sat::{Answer, Solver, complete_vector};

pub(super) struct Miter {
    /// Its outputs are the open pairs, one after the other.
    network: Network,
    /// Per open pair, the position of its output in the two networks.
    positions: Vec<usize>,
}

impl Miter {
    pub(super) fn new(a: &Network, b: &Network) -> Self {
        let mut network = Network::with_inputs(a.inputs().len());
        network.reserve(a.gate_count() + b.gate_count());
        let inputs = network.inputs().to_vec();
        let first = network.append(a, &inputs);
        let second = network.append(b, &inputs);
        let positions: Vec<usize> = (0..first.len()).filter(|&k| first[k] != second[k]).collect();
        network.set_outputs(positions.iter().flat_map(|&k| [first[k], second[k]]).collect());
        Self { network, positions }
    }

    pub(super) fn network(&self) -> &Network {
        &self.network
    }

    pub(super) fn is_proved(&self) -> bool {
        self.positions.is_empty()
    }

    /// Looks for a difference under the given vectors.
    pub(super) fn simulate(&self, batches: &[Vec<u64>]) -> Result<(), Counterexample> {
        for batch in batches {
            for (pair, &output) in self.network.simulate(batch).chunks(2).zip(&self.positions) {
                if let Some(inputs) = first_vector(batch, pair[0] ^ pair[1]) {
                    return Err(Counterexample { inputs, output });
                }
            }
        }
        Ok(())
    }

    /// Tries every vector on all pairs at once, or else on single pairs, for at most `steps` steps.
    pub(super) fn exhaust(&mut self, steps: u64, budget: &mut u64) -> Result<(), Counterexample> {
        /// Collecting a gate of a cone takes about as long as this many steps.
        const STEPS_TO_COLLECT: u64 = 64;
        let mut left = steps.min(*budget);
        let mut proved = vec![false; self.positions.len()];
        let singles = (0..proved.len()).map(|pair| pair..pair + 1);
        for pairs in std::iter::once(0..proved.len()).chain(singles) {
            if left == 0 || proved.get(pairs.start) != Some(&false) {
                continue;
            }
            let roots = &self.network.outputs()[2 * pairs.start..2 * pairs.end];
            let (cone, visited) = Cone::within(&self.network, roots, left);
            left = left.saturating_sub(visited * STEPS_TO_COLLECT);
            let Some(cone) = cone else { continue };
            left = left.saturating_sub(cone.steps());
            *budget = budget.saturating_sub(cone.steps());
            if let Some((pair, values)) = cone.difference() {
                return Err(self.counterexample(pairs.start + pair, &values));
            }
            proved[pairs].fill(true);
        }
        self.close(&proved);
        Ok(())
    }

    /// Merges the nodes that are found equal with this `effort`.
    pub(super) fn sweep(&mut self, samples: &mut Samples, effort: Effort, budget: &mut u64) {
        if self.is_proved() {
            return;
        }
        let second_half =
            self.pairs().map(|[first, _]| first.node().index() + 1).max().unwrap_or(0);
        self.network = sweep(&self.network, second_half, samples, effort, budget);
        let proved: Vec<bool> = self.pairs().map(|[a, b]| a == b).collect();
        self.close(&proved);
        self.network = self.network.cleaned();
    }

    /// Compares the pairs by BDDs, if `side` is a diagram that suggests a variable order.
    pub(super) fn compare_diagrams(
        &mut self,
        side: &Network,
        budget: &mut u64,
    ) -> Result<(), Counterexample> {
        /// A poor order is given up after this many steps for each gate.
        const STEPS_PER_GATE: u64 = 200;
        if self.is_proved() {
            return Ok(());
        }
        let Some(order) = hidden_order(&side.with_xors()) else { return Ok(()) };
        let mut steps = (STEPS_PER_GATE * self.network.gate_count() as u64).min(*budget);
        *budget -= steps;
        let mut diagrams = Diagrams::new(&order, &mut steps);
        let Some(outputs) = diagrams.outputs(&self.network) else { return Ok(()) };
        if let Some(pair) = outputs.chunks(2).position(|pair| pair[0] != pair[1]) {
            let values = diagrams.difference([outputs[2 * pair], outputs[2 * pair + 1]]);
            return Err(self.counterexample(pair, &values));
        }
        *budget += steps;
        self.close(&vec![true; self.positions.len()]);
        Ok(())
    }

    /// Puts each pair to SAT, with at most `conflicts` conflicts.
    pub(super) fn solve(&mut self, conflicts: u64, budget: &mut u64) -> Result<(), Counterexample> {
        if conflicts == 0 {
            return Ok(());
        }
        let mut solver = Solver::new();
        let mut proved = Vec::new();
        for (index, pair) in self.pairs().enumerate() {
            proved.push(match solver.compare(&self.network, pair, conflicts, budget) {
                Answer::Equal => true,
                Answer::Unknown => false,
                Answer::Differ(values) => return Err(self.counterexample(index, &values)),
            });
        }
        self.close(&proved);
        Ok(())
    }

    fn pairs(&self) -> impl Iterator<Item = [Signal; 2]> {
        self.network.outputs().chunks(2).map(|pair| [pair[0], pair[1]])
    }

    fn close(&mut self, proved: &[bool]) {
        let open = self.pairs().zip(&self.positions).zip(proved).filter(|(_, proved)| !**proved);
        let (pairs, positions): (Vec<_>, Vec<usize>) = open.map(|(open, _)| open).unzip();
        self.network.set_outputs(pairs.concat());
        self.positions = positions;
    }

    fn counterexample(&self, pair: usize, values: &[(usize, bool)]) -> Counterexample {
        let inputs = complete_vector(&self.network, values);
        Counterexample { inputs, output: self.positions[pair] }
    }
}
