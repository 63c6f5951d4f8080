//! Simulation of a cone under every value of the inputs that it depends on.

use logic_core::{Network, Node, NodeId, Signal, exhaustive_word};
use rustc_hash::FxHashMap;

/// Words that a gate handles at once, so that the compiler can use vector instructions.
const WORDS: usize = 16;
const INPUTS_PER_BLOCK: usize = 6 + WORDS.ilog2() as usize;

/// The logic behind some pairs of signals, renumbered: the constant, the inputs, then the gates.
pub(super) struct Cone {
    /// The position of each input in the whole network.
    inputs: Vec<usize>,
    gates: Vec<Node>,
    roots: Vec<Signal>,
}

impl Cone {
    /// The cone of `roots` if simulating it takes at most `steps`, and the nodes visited to find
    /// out.
    pub(super) fn within(network: &Network, roots: &[Signal], steps: u64) -> (Option<Self>, u64) {
        let mut images = FxHashMap::from_iter([(NodeId::CONSTANT, Signal::FALSE)]);
        let mut pending: Vec<NodeId> = roots.iter().map(|root| root.node()).collect();
        let (mut inputs, mut gates) = (Vec::new(), Vec::new());
        while let Some(node) = pending.pop() {
            if images.insert(node, Signal::FALSE).is_some() {
                continue;
            }
            match network.node(node) {
                Node::Input(index) => inputs.push(index as usize),
                gate => {
                    gates.push(node);
                    pending.extend(gate.fanins().into_iter().flatten().map(Signal::node));
                }
            }
            if cost(inputs.len(), gates.len()) > steps {
                return (None, images.len() as u64);
            }
        }
        gates.sort_unstable();
        let nodes =
            inputs.iter().map(|&input| network.input(input).node()).chain(gates.iter().copied());
        images.extend(nodes.zip((1..).map(|slot| NodeId::new(slot).signal())));
        let image = |signal: Signal| images[&signal.node()] ^ signal.is_complemented();
        let renumber = |gate| match network.node(gate) {
            Node::And(a, b) => Node::And(image(a), image(b)),
            Node::Xor(a, b) => Node::Xor(image(a), image(b)),
            other => other,
        };
        let gates = gates.into_iter().map(renumber).collect();
        let roots = roots.iter().copied().map(image).collect();
        (Some(Self { inputs, gates, roots }), images.len() as u64)
    }

    pub(super) fn steps(&self) -> u64 {
        cost(self.inputs.len(), self.gates.len())
    }

    /// A pair of roots that differ, and the values of the inputs under which they do.
    pub(super) fn difference(&self) -> Option<(usize, Vec<(usize, bool)>)> {
        let first_gate = 1 + self.inputs.len();
        let mut values = vec![[0; WORDS]; first_gate + self.gates.len()];
        for block in 0..1usize << self.inputs.len().saturating_sub(INPUTS_PER_BLOCK) {
            for (input, value) in values[1..first_gate].iter_mut().enumerate() {
                *value = std::array::from_fn(|word| exhaustive_word(input, block * WORDS + word));
            }
            for (index, &gate) in self.gates.iter().enumerate() {
                values[first_gate + index] = match gate {
                    Node::And(a, b) => combine(&values, a, b, |a, b| a & b),
                    Node::Xor(a, b) => combine(&values, a, b, |a, b| a ^ b),
                    Node::Constant | Node::Input(_) => continue,
                };
            }
            for (pair, roots) in self.roots.chunks(2).enumerate() {
                let differs = combine(&values, roots[0], roots[1], |a, b| a ^ b);
                if let Some(word) = differs.iter().position(|&lanes| lanes != 0) {
                    let lane = differs[word].trailing_zeros();
                    let bits = values[1..].iter().map(|value| value[word] >> lane & 1 == 1);
                    return Some((pair, self.inputs.iter().copied().zip(bits).collect()));
                }
            }
        }
        None
    }
}

/// The steps that simulating so many gates under every vector takes.
pub(super) fn cost(inputs: usize, gates: usize) -> u64 {
    words(inputs).saturating_mul((inputs + gates) as u64)
}

/// The words that hold every vector of so many inputs.
pub(super) fn words(inputs: usize) -> u64 {
    2u64.saturating_pow(inputs.max(INPUTS_PER_BLOCK) as u32 - 6)
}

#[inline]
fn combine(
    values: &[[u64; WORDS]],
    a: Signal,
    b: Signal,
    gate: impl Fn(u64, u64) -> u64,
) -> [u64; WORDS] {
    let [mask_a, mask_b] = [a, b].map(|signal| u64::from(signal.is_complemented()).wrapping_neg());
    let (a, b) = (&values[a.node().index()], &values[b.node().index()]);
    std::array::from_fn(|word| gate(a[word] ^ mask_a, b[word] ^ mask_b))
}
