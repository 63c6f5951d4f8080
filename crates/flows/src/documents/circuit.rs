//! The ports and the size of a circuit as JSON.

use logic_core::{Circuit, Node};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::json::{FORMAT, VERSION};

/// A circuit as it was read. It serialises to what `nanosyn stats --json` prints.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct CircuitSummary {
    /// The version of this format.
    pub format: u32,
    /// The release that read the circuit.
    pub version: String,
    /// What the user calls the circuit.
    pub circuit: String,
    /// The name of its model or module.
    pub name: String,
    /// The number of inputs.
    pub inputs: usize,
    /// The number of outputs.
    pub outputs: usize,
    /// The registers. Each is cut into one of the inputs and one of the outputs.
    #[serde(default)]
    pub registers: usize,
    /// The two-input AND gates that an output needs, after structural hashing.
    pub and_gates: usize,
    /// The same of XOR gates.
    pub xor_gates: usize,
    /// The most of those gates on a path.
    pub depth: usize,
    /// The rows of a two-level table.
    pub rows: Option<usize>,
    /// The inputs, in order.
    pub input_names: Vec<String>,
    /// The outputs, in order.
    pub output_names: Vec<String>,
    /// What the reader dropped or guessed.
    pub warnings: Vec<String>,
}

impl CircuitSummary {
    /// The figures of `circuit`, which the user calls `label`.
    pub fn new(circuit: &Circuit, label: &str, warnings: Vec<String>) -> Self {
        let network = circuit.network();
        let nodes = network.nodes().iter().zip(network.cone(network.outputs()));
        let needed = nodes.filter(|&(_, is_needed)| is_needed).map(|(node, _)| node);
        Self {
            format: FORMAT,
            version: VERSION.to_owned(),
            circuit: label.to_owned(),
            name: circuit.name().to_owned(),
            inputs: circuit.inputs().len(),
            outputs: circuit.outputs().len(),
            registers: circuit.registers().len(),
            and_gates: needed.clone().filter(|node| matches!(node, Node::And(..))).count(),
            xor_gates: needed.filter(|node| matches!(node, Node::Xor(..))).count(),
            depth: network.depth(),
            rows: circuit.rows().map(<[_]>::len),
            input_names: circuit.inputs().into(),
            output_names: circuit.outputs().into(),
            warnings,
        }
    }
}
