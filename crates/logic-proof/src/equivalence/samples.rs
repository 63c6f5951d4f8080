//! The input vectors that tell nodes apart: random ones, then the solver's counterexamples.

use logic_core::{Network, Node, NodeId, Rng, Signal};

use crate::patterns::random_batch;

const RANDOM_BATCHES: usize = 16;
/// A counterexample comes with neighbours that differ from it in one input.
const LANES_PER_COUNTEREXAMPLE: usize = 4;

/// Full batches of vectors, and one that is being filled.
pub(super) struct Samples {
    batches: Vec<Vec<u64>>,
    open: Vec<u64>,
    lanes_used: usize,
    rng: Rng,
    /// Per node, its word under the open batch, and the version of that batch.
    cache: Vec<(u64, u64)>,
    version: u64,
    pending: Vec<NodeId>,
}

impl Samples {
    pub(super) fn new(inputs: usize) -> Self {
        Self {
            batches: (0..RANDOM_BATCHES).map(|batch| random_batch(inputs, batch)).collect(),
            open: random_batch(inputs, RANDOM_BATCHES),
            lanes_used: 0,
            rng: Rng::new(0),
            cache: Vec::new(),
            version: 1,
            pending: Vec::new(),
        }
    }

    pub(super) fn batches(&self) -> &[Vec<u64>] {
        &self.batches
    }

    /// Adds a counterexample, and returns the batch if that fills it.
    pub(super) fn add(&mut self, values: &[(usize, bool)]) -> Option<&[u64]> {
        let lanes = ((1 << LANES_PER_COUNTEREXAMPLE) - 1) << self.lanes_used;
        for &(input, value) in values {
            self.open[input] = self.open[input] & !lanes | if value { lanes } else { 0 };
        }
        for lane in 1..LANES_PER_COUNTEREXAMPLE {
            if let Some(&(input, _)) = values.get(self.rng.below(values.len())) {
                self.open[input] ^= 1 << (self.lanes_used + lane);
            }
        }
        self.version += 1;
        self.lanes_used += LANES_PER_COUNTEREXAMPLE;
        (self.lanes_used == 64).then(|| self.close_batch())
    }

    /// Closes the open batch if it holds a counterexample. Call it before turning to another
    /// network.
    pub(super) fn flush(&mut self) {
        if self.lanes_used > 0 {
            self.close_batch();
        }
    }

    /// Whether the open batch tells two signals apart. Only their cones are simulated.
    pub(super) fn separate(&mut self, network: &Network, [a, b]: [Signal; 2]) -> bool {
        if self.lanes_used == 0 {
            return false;
        }
        self.cache.resize(network.nodes().len(), (0, 0));
        self.pending.extend([a.node(), b.node()]);
        while let Some(&node) = self.pending.last() {
            let word = match network.node(node) {
                _ if self.cache[node.index()].1 == self.version => Ok(self.cache[node.index()].0),
                Node::Constant => Ok(0),
                Node::Input(index) => Ok(self.open[index as usize]),
                Node::And(x, y) => self.cached(x).and_then(|x| Ok(x & self.cached(y)?)),
                Node::Xor(x, y) => self.cached(x).and_then(|x| Ok(x ^ self.cached(y)?)),
            };
            match word {
                Ok(word) => {
                    self.cache[node.index()] = (word, self.version);
                    self.pending.pop();
                }
                Err(missing) => self.pending.push(missing),
            }
        }
        self.cached(a) != self.cached(b)
    }

    fn cached(&self, signal: Signal) -> Result<u64, NodeId> {
        match self.cache[signal.node().index()] {
            (_, version) if version != self.version => Err(signal.node()),
            (word, _) => Ok(if signal.is_complemented() { !word } else { word }),
        }
    }

    fn close_batch(&mut self) -> &[u64] {
        let fresh = random_batch(self.open.len(), self.batches.len() + 1);
        self.batches.push(std::mem::replace(&mut self.open, fresh));
        self.lanes_used = 0;
        &self.batches[self.batches.len() - 1]
    }
}
