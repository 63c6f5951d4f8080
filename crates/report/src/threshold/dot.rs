//! A threshold network as Graphviz text.

use logic_core::Circuit;
use ltg_threshold::ThresholdNetwork;

use super::{caption, signed};
use crate::dot::Dot;
use crate::text::port_name;

/// The network as Graphviz text, of any size: a box with its threshold for each gate, and an edge
/// with its weight for each wire.
///
/// `circuit` gives the names of the design and its ports.
pub fn threshold_network_dot(network: &ThresholdNetwork, circuit: &Circuit) -> String {
    let title = format!("{} — {}", circuit.name(), caption(network));
    let mut dot =
        Dot::new(&title, "a gate is 1 if the weights of its true inputs reach its threshold");
    for input in 0..network.input_count() {
        dot.node(&format!("n{input}"), &port_name(circuit.inputs(), input), "shape=plain");
    }
    for (net, node) in (network.input_count()..).zip(network.nodes()) {
        let label = format!("≥ {}", signed(node.gate.threshold));
        dot.node(&format!("n{net}"), &label, "shape=box, style=rounded");
        for (fanin, &weight) in node.fanins.iter().zip(&node.gate.weights) {
            dot.add(format!("n{fanin} -> n{net} [label=\"{}\"]", signed(weight)));
        }
    }
    for (index, net) in network.outputs().iter().enumerate() {
        dot.node(&format!("o{index}"), &port_name(circuit.outputs(), index), "shape=plain");
        dot.add(format!("n{net} -> o{index}"));
    }
    dot.finish()
}
