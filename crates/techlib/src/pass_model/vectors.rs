//! The input vectors that an estimate is made under.

use std::cmp::Reverse;

use logic_core::Rng;

use crate::{PassGate, PassNetwork};

/// The gates times vectors that each of the two sets may take.
const WORK: usize = 2_000_000;
const FEWEST: usize = 16;
const MOST_UNIFORM: usize = 4096;
const MOST_GUIDED: usize = 512;
/// How often a walk starts again from a dead end.
const ATTEMPTS: usize = 8;

pub(super) struct Vectors {
    /// Every vector, or a uniform sample. Means are taken over these alone.
    pub(super) uniform: Vec<Vec<bool>>,
    /// Vectors for the worst cases that a sample misses: a rare path, a lone one, or none at all.
    pub(super) guided: Vec<Vec<bool>>,
}

impl Vectors {
    pub(super) fn new(network: &PassNetwork) -> Self {
        Self::at_most(network, MOST_UNIFORM)
    }

    /// With at most `most` vectors in each set, or twice that many if they are all there are.
    pub(super) fn at_most(network: &PassNetwork, most: usize) -> Self {
        let inputs = network.input_count();
        let size = network.gates().len() + inputs + network.outputs().len();
        let count = (WORK / size.max(1)).clamp(FEWEST, most);
        // Both sets together would take as long as twice the count.
        if inputs <= (2 * count).ilog2() as usize {
            let vector = |bits: usize| (0..inputs).map(|input| bits >> input & 1 == 1).collect();
            return Self { uniform: (0..1 << inputs).map(vector).collect(), guided: Vec::new() };
        }
        let mut rng = Rng::new(0);
        let uniform = (0..count).map(|_| (0..inputs).map(|_| rng.coin()).collect()).collect();
        let mut guide = Guide::new(network, rng);
        let guided = (0..count.min(MOST_GUIDED)).map(|index| guide.vector(index)).collect();
        Self { uniform, guided }
    }
}

/// Builds vectors by closing and opening gates one at a time.
struct Guide<'a> {
    network: &'a PassNetwork,
    /// The gates that lead into each net.
    feeders: Vec<Vec<&'a PassGate>>,
    depths: Vec<usize>,
    /// The nets of the outputs that gates lead to, the deepest first.
    outputs: Vec<usize>,
    values: Vec<Option<bool>>,
    /// A word for each input, in which a gate tries out the values of its two.
    trials: Vec<u64>,
    rng: Rng,
}

impl<'a> Guide<'a> {
    fn new(network: &'a PassNetwork, rng: Rng) -> Self {
        let mut feeders = vec![Vec::new(); network.net_count()];
        network.gates().iter().for_each(|gate| feeders[gate.to].push(gate));
        let depths = depths(network);
        let mut outputs = network.outputs().to_vec();
        outputs.retain(|&net| !feeders[net].is_empty());
        outputs.sort_by_key(|&net| (Reverse(depths[net]), net));
        outputs.dedup();
        let (values, trials) = (vec![None; network.input_count()], vec![0; network.input_count()]);
        Self { network, feeders, depths, outputs, values, trials, rng }
    }

    /// Of each four vectors, the first opens what it can. The others close a path to one output: a
    /// deep one alone, a deep one among random inputs, and a random one alone.
    fn vector(&mut self, index: usize) -> Vec<bool> {
        let (round, kind) = (index / 4, index % 4);
        self.values.fill(None);
        if kind != 0 && !self.outputs.is_empty() {
            let output = self.outputs[round % self.outputs.len()];
            for attempt in 0..ATTEMPTS {
                if self.close_path(output, kind != 3 && attempt < ATTEMPTS / 2) {
                    break;
                }
                self.values.fill(None);
            }
        }
        if kind != 2 {
            let gates = self.network.gates();
            let (before, after) = gates.split_at(self.rng.below(gates.len() + 1));
            after.iter().chain(before).for_each(|gate| _ = self.set(gate, false));
        }
        self.values.iter().map(|value| value.unwrap_or_else(|| self.rng.coin())).collect()
    }

    /// Walks from `net` to the root, and closes each gate on the way. Fails at a dead end.
    fn close_path(&mut self, mut net: usize, deepest: bool) -> bool {
        for _ in 0..self.network.net_count() {
            if net == PassNetwork::ROOT {
                return true;
            }
            let mut gates = self.feeders[net].clone();
            gates.retain(|gate| self.depths[gate.from] < self.depths[net]);
            self.rng.shuffle(&mut gates);
            if deepest {
                gates.sort_by_key(|gate| Reverse(self.depths[gate.from]));
            }
            let Some(gate) = gates.into_iter().find(|gate| self.set(gate, true)) else { break };
            net = gate.from;
        }
        false
    }

    /// Gives the free inputs of `gate` values that close or open it, if there are any.
    fn set(&mut self, gate: &PassGate, closed: bool) -> bool {
        let inputs = gate.operands.map(|operand| Some(operand.literal()?.variable()));
        for (input, free) in inputs.into_iter().zip([0b1010, 0b1100]) {
            if let Some(input) = input {
                self.trials[input] =
                    self.values[input].map_or(free, |value| 0b1111 * u64::from(value));
            }
        }
        let (outcomes, first) = (gate.closed(&self.trials), self.rng.below(4));
        let mut trials = (0..4).map(|step| (first + step) % 4);
        let Some(trial) = trials.find(|trial| (outcomes >> trial & 1 == 1) == closed) else {
            return false;
        };
        for input in inputs.into_iter().flatten() {
            self.values[input] = Some(self.trials[input] >> trial & 1 == 1);
        }
        true
    }
}

/// The most gates on a path to each net, along their directions. A loop cuts the count short.
fn depths(network: &PassNetwork) -> Vec<usize> {
    let nets = network.net_count();
    let (mut successors, mut waiting) = (vec![Vec::new(); nets], vec![0_usize; nets]);
    for gate in network.gates() {
        successors[gate.from].push(gate.to);
        waiting[gate.to] += 1;
    }
    let mut ready = Vec::from_iter((0..nets).filter(|&net| waiting[net] == 0));
    let mut depths = vec![0; nets];
    while let Some(net) = ready.pop() {
        for &next in &successors[net] {
            depths[next] = depths[next].max(depths[net] + 1);
            waiting[next] -= 1;
            ready.extend((waiting[next] == 0).then_some(next));
        }
    }
    depths
}
