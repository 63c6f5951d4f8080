//! One threshold gate.

use std::fmt;

use logic_core::{Network, Signal};
use rustc_hash::FxHashMap;

/// A gate that is 1 when the weights of its inputs that are 1 add up to the threshold or more.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ThresholdGate {
    /// The weight of each input. It may be negative.
    pub weights: Vec<i32>,
    /// The least sum that gives 1.
    pub threshold: i32,
}

/// How far a gate's sums must stay from its threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Margins {
    /// δon: a sum that gives 1 is at least the threshold plus this.
    pub on: u16,
    /// δoff: a sum that gives 0 is at most the threshold less this. It is at least 1.
    pub off: u16,
}

impl Default for Margins {
    /// The least margins: 0 and 1.
    fn default() -> Self {
        Self { on: 0, off: 1 }
    }
}

impl ThresholdGate {
    /// The weighted sum under `vector`, whose lowest bit is input 0.
    pub fn sum(&self, vector: u64) -> i64 {
        let set = self.weights.iter().enumerate().filter(|&(input, _)| vector >> input & 1 == 1);
        set.map(|(_, &weight)| i64::from(weight)).sum()
    }

    /// The gate's value under `vector`, whose lowest bit is input 0.
    pub fn value(&self, vector: u64) -> bool {
        self.sum(vector) >= i64::from(self.threshold)
    }

    /// The gate that gives the opposite value, with the same `margins`.
    pub fn complemented(&self, margins: Margins) -> Self {
        let weights = self.weights.iter().map(|weight| -weight).collect();
        Self { weights, threshold: i32::from(margins.off) - i32::from(margins.on) - self.threshold }
    }

    /// Makes the gate take the complement of what drives `input`. No margin changes.
    pub fn complement_input(&mut self, input: usize) {
        self.threshold -= self.weights[input];
        self.weights[input] = -self.weights[input];
    }

    /// Builds the gate in `network`, as a decision diagram over its heaviest inputs first.
    pub fn build(&self, network: &mut Network, inputs: &[Signal]) -> Signal {
        let mut need = i64::from(self.threshold);
        let mut terms: Vec<(i64, Signal)> = Vec::new();
        for (&weight, &input) in self.weights.iter().zip(inputs) {
            need -= i64::from(weight.min(0));
            terms.push((i64::from(weight).abs(), input ^ (weight < 0)));
        }
        terms.sort_by_key(|&(weight, input)| (-weight, std::cmp::Reverse(input)));
        at_least(network, &terms, need, &mut FxHashMap::default())
    }
}

impl fmt::Display for ThresholdGate {
    /// As `<2,1,-1; 1>`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weights: Vec<String> = self.weights.iter().map(i32::to_string).collect();
        write!(f, "<{}; {}>", weights.join(","), self.threshold)
    }
}

/// Whether the positive weights of the `terms` that are 1 reach `need`.
fn at_least(
    network: &mut Network,
    terms: &[(i64, Signal)],
    need: i64,
    known: &mut FxHashMap<(usize, i64), Signal>,
) -> Signal {
    if need <= 0 || need > terms.iter().map(|term| term.0).sum() {
        return Signal::constant(need <= 0);
    }
    if let Some(&signal) = known.get(&(terms.len(), need)) {
        return signal;
    }
    let ((weight, input), rest) = (terms[0], &terms[1..]);
    let (with, without) =
        (at_least(network, rest, need - weight, known), at_least(network, rest, need, known));
    let through = if with == without { Signal::FALSE } else { network.and(input, with) };
    let signal = network.or(through, without);
    known.insert((terms.len(), need), signal);
    signal
}
