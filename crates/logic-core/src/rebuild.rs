//! Passes that copy a network into another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Network, Node, NodeId, Signal};

impl Network {
    /// Copies what the outputs of `other` need into this network, with `inputs` in place of its
    /// inputs, and returns the copies of its outputs.
    pub fn append(&mut self, other: &Network, inputs: &[Signal]) -> Vec<Signal> {
        self.append_with(other, inputs, Self::and)
    }

    /// A copy without the gates that no output needs. It keeps every input.
    pub fn cleaned(&self) -> Network {
        self.rebuilt(Self::and)
    }

    /// The logic behind `roots` as a network of its own, and the position here of each of its
    /// inputs, rising. It takes time in the size of the result alone.
    pub fn extract(&self, roots: &[Signal]) -> (Network, Vec<usize>) {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<NodeId> = roots.iter().map(|root| root.node()).collect();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(self.node(id).fanins().into_iter().flatten().map(Signal::node));
            }
        }
        let mut ids: Vec<NodeId> = seen.into_iter().collect();
        ids.sort_unstable();

        let (mut cone, mut support) = (Network::new(), Vec::new());
        let mut images: FxHashMap<NodeId, Signal> = FxHashMap::default();
        let image =
            |images: &FxHashMap<_, Signal>, s: Signal| images[&s.node()] ^ s.is_complemented();
        for id in ids {
            let copy = match self.node(id) {
                Node::Constant => Signal::FALSE,
                Node::Input(index) => {
                    support.push(index as usize);
                    cone.add_input()
                }
                Node::And(a, b) => cone.and(image(&images, a), image(&images, b)),
                Node::Xor(a, b) => cone.xor(image(&images, a), image(&images, b)),
            };
            images.insert(id, copy);
        }
        cone.set_outputs(roots.iter().map(|&root| image(&images, root)).collect());
        (cone, support)
    }

    /// A copy whose outputs are 0 wherever those of `care` are. Two networks agree on a care set if
    /// they are equal after this.
    pub fn masked(&self, care: &Network) -> Network {
        let mut masked = self.clone();
        let cares = masked.append(care, self.inputs());
        let outputs =
            self.outputs().iter().zip(cares).map(|(&output, care)| masked.and(output, care));
        let outputs = outputs.collect();
        masked.set_outputs(outputs);
        masked
    }

    /// A clean copy in which each exclusive or that is spelt with three ANDs is an XOR gate.
    pub fn with_xors(&self) -> Network {
        self.rebuilt(Self::and_or_xor).cleaned()
    }

    /// `a & b`, as an XOR gate if `a` is `!(x & y)` and `b` is `!(!x & !y)`.
    pub fn and_or_xor(&mut self, a: Signal, b: Signal) -> Signal {
        if a.is_complemented()
            && b.is_complemented()
            && let (Node::And(x, y), Node::And(p, q)) = (self.node(a.node()), self.node(b.node()))
            && (p, q) == (!x, !y)
        {
            return self.xor(x, y);
        }
        self.and(a, b)
    }

    fn rebuilt(&self, and: impl Fn(&mut Self, Signal, Signal) -> Signal) -> Network {
        let mut copy = Network::with_inputs(self.inputs().len());
        copy.reserve(self.gate_count());
        let inputs = copy.inputs().to_vec();
        let outputs = copy.append_with(self, &inputs, and);
        copy.set_outputs(outputs);
        copy
    }

    fn append_with(
        &mut self,
        other: &Network,
        inputs: &[Signal],
        and: impl Fn(&mut Self, Signal, Signal) -> Signal,
    ) -> Vec<Signal> {
        let mut images: Vec<Signal> = Vec::with_capacity(other.nodes().len());
        for (&node, needed) in other.nodes().iter().zip(other.cone(other.outputs())) {
            images.push(match node {
                Node::Input(index) => inputs[index as usize],
                Node::And(a, b) if needed => and(self, a.image(&images), b.image(&images)),
                Node::Xor(a, b) if needed => self.xor(a.image(&images), b.image(&images)),
                _ => Signal::FALSE,
            });
        }
        other.outputs().iter().map(|output| output.image(&images)).collect()
    }
}
