//! Networks of threshold gates.

use logic_core::Network;

use crate::ThresholdGate;

/// Threshold gates in topological order. Nets are numbered: first the inputs, then the gates.
///
/// There are no inverters, since a negative weight does their work. An output is a net as it is, so
/// a constant is a gate with no inputs, and an inverted input a gate with one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ThresholdNetwork {
    input_count: usize,
    nodes: Vec<Node>,
    outputs: Vec<usize>,
}

/// A gate of a [`ThresholdNetwork`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The weights and the threshold.
    pub gate: ThresholdGate,
    /// The net on each input of the gate.
    pub fanins: Vec<usize>,
}

impl ThresholdNetwork {
    /// A network of inputs alone.
    pub fn new(input_count: usize) -> Self {
        Self { input_count, nodes: Vec::new(), outputs: Vec::new() }
    }

    /// Appends a gate, and returns its net.
    ///
    /// # Panics
    /// Unless there is one earlier net for each weight.
    pub fn add(&mut self, gate: ThresholdGate, fanins: Vec<usize>) -> usize {
        assert_eq!(gate.weights.len(), fanins.len(), "one net for each weight");
        assert!(fanins.iter().all(|&net| net < self.net_count()), "unknown net");
        self.nodes.push(Node { gate, fanins });
        self.net_count() - 1
    }

    /// Appends an output.
    ///
    /// # Panics
    /// If `net` is not of this network.
    pub fn add_output(&mut self, net: usize) {
        assert!(net < self.net_count(), "unknown net");
        self.outputs.push(net);
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The number of inputs and gates.
    pub fn net_count(&self) -> usize {
        self.input_count + self.nodes.len()
    }

    /// The gates, fanins first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The gate that drives `net`, unless that is an input.
    pub fn node(&self, net: usize) -> Option<&Node> {
        self.nodes.get(net.checked_sub(self.input_count)?)
    }

    /// The net of each output.
    pub fn outputs(&self) -> &[usize] {
        &self.outputs
    }

    /// The most gates on a path to an output.
    pub fn depth(&self) -> usize {
        let mut depths = vec![0; self.input_count];
        for node in &self.nodes {
            depths.push(node.fanins.iter().map(|&net| depths[net] + 1).max().unwrap_or(0));
        }
        self.outputs.iter().map(|&net| depths[net]).max().unwrap_or(0)
    }

    /// The number of gate inputs.
    pub fn wires(&self) -> usize {
        self.nodes.iter().map(|node| node.fanins.len()).sum()
    }

    /// The sum of the magnitudes of all weights.
    pub fn weight_sum(&self) -> u64 {
        let weights = self.nodes.iter().flat_map(|node| &node.gate.weights);
        weights.map(|weight| u64::from(weight.unsigned_abs())).sum()
    }

    /// The function that the weights and thresholds give.
    pub fn to_network(&self) -> Network {
        let mut network = Network::with_inputs(self.input_count);
        let mut signals = network.inputs().to_vec();
        for node in &self.nodes {
            let fanins: Vec<_> = node.fanins.iter().map(|&net| signals[net]).collect();
            signals.push(node.gate.build(&mut network, &fanins));
        }
        network.set_outputs(self.outputs.iter().map(|&net| signals[net]).collect());
        network
    }
}
