//! Networks of pass gates.

use logic_core::{Literal, Network, Signal, Switch, SwitchGraph};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Pass gates between numbered nets. An output is 1 when closed gates join its net to the root,
/// which carries the power clock. Gates conduct both ways, and point away from the root.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PassNetwork {
    input_count: usize,
    net_count: usize,
    gates: Vec<PassGate>,
    outputs: Vec<usize>,
}

/// A switch that is closed when a connective of two primary inputs is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PassGate {
    /// The net that faces the root.
    pub from: usize,
    /// The other net.
    pub to: usize,
    /// The connective.
    pub op: Connective,
    /// What drives its two pins.
    pub operands: [Operand; 2],
}

/// The function that closes a [`PassGate`].
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Connective {
    And,
    Nor,
    Or,
    Nand,
    Xor,
    Xnor,
}

/// What drives a pin of a [`PassGate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// A primary input, or its complement.
    Input(Literal),
    /// A rail.
    Constant(bool),
}

impl Connective {
    /// The connective's name in target files and JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Nor => "nor",
            Self::Or => "or",
            Self::Nand => "nand",
            Self::Xor => "xor",
            Self::Xnor => "xnor",
        }
    }

    /// The connective of 64 pairs of bits.
    pub const fn apply(self, x: u64, y: u64) -> u64 {
        match self {
            Self::And => x & y,
            Self::Nor => !(x | y),
            Self::Or => x | y,
            Self::Nand => !(x & y),
            Self::Xor => x ^ y,
            Self::Xnor => !(x ^ y),
        }
    }

    fn build(self, network: &mut Network, [x, y]: [Signal; 2]) -> Signal {
        match self {
            Self::And | Self::Nand => network.and(x, y) ^ (self == Self::Nand),
            Self::Or | Self::Nor => network.or(x, y) ^ (self == Self::Nor),
            Self::Xor | Self::Xnor => network.xor(x, y) ^ (self == Self::Xnor),
        }
    }
}

impl Operand {
    /// The literal, unless the operand is a rail.
    pub const fn literal(self) -> Option<Literal> {
        if let Self::Input(literal) = self { Some(literal) } else { None }
    }
}

impl PassGate {
    /// The vectors under which the gate is closed, given 64 as one word for each input.
    pub fn closed(&self, inputs: &[u64]) -> u64 {
        let [x, y] = self.operands.map(|operand| match operand {
            Operand::Input(literal) if literal.value() => inputs[literal.variable()],
            Operand::Input(literal) => !inputs[literal.variable()],
            Operand::Constant(value) => u64::from(value).wrapping_neg(),
        });
        self.op.apply(x, y)
    }
}

impl PassNetwork {
    /// The net that carries the power clock.
    pub const ROOT: usize = SwitchGraph::SOURCE;

    /// A network of the root alone.
    pub fn new(input_count: usize) -> Self {
        Self { input_count, net_count: 1, gates: Vec::new(), outputs: Vec::new() }
    }

    /// Adds a net.
    pub fn add_net(&mut self) -> usize {
        self.net_count += 1;
        self.net_count - 1
    }

    /// Adds a gate.
    ///
    /// # Panics
    /// If its nets or its inputs are not of this network.
    pub fn add(&mut self, gate: PassGate) {
        assert!(gate.from.max(gate.to) < self.net_count, "unknown net");
        let mut literals = gate.operands.into_iter().filter_map(Operand::literal);
        assert!(literals.all(|literal| literal.variable() < self.input_count), "unknown input");
        self.gates.push(gate);
    }

    /// Appends an output. The constant 1 sits on the root, and 0 on a net without gates.
    ///
    /// # Panics
    /// If `net` is not of this network.
    pub fn add_output(&mut self, net: usize) {
        assert!(net < self.net_count, "unknown net");
        self.outputs.push(net);
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The number of nets, with the root.
    pub fn net_count(&self) -> usize {
        self.net_count
    }

    /// The gates, which the paper calls nodes.
    pub fn gates(&self) -> &[PassGate] {
        &self.gates
    }

    /// The net of each output.
    pub fn outputs(&self) -> &[usize] {
        &self.outputs
    }

    /// The most gates on a path from the root to an output, along the gates' directions, or nothing
    /// if those form a loop.
    pub fn depth(&self) -> Option<usize> {
        let mut graph = petgraph::graph::DiGraph::<(), (), usize>::default();
        let nets: Vec<_> = (0..self.net_count).map(|_| graph.add_node(())).collect();
        let links = self.gates.iter().filter(|gate| gate.from != gate.to);
        graph.extend_with_edges(links.map(|gate| (nets[gate.from], nets[gate.to])));
        let mut depths = vec![0; self.net_count];
        for net in petgraph::algo::toposort(&graph, None).ok()? {
            for next in graph.neighbors(net) {
                depths[next.index()] = depths[next.index()].max(depths[net.index()] + 1);
            }
        }
        Some(self.outputs.iter().map(|&net| depths[net]).max().unwrap_or(0))
    }

    /// The network as ideal switches, for its proof.
    pub fn switch_graph(&self) -> SwitchGraph {
        let mut graph = SwitchGraph::new(Network::with_inputs(self.input_count));
        let inputs = graph.control().inputs().to_vec();
        while graph.net_count() < self.net_count {
            graph.add_net();
        }
        for &PassGate { from, to, op, operands } in &self.gates {
            let operands = operands.map(|operand| match operand {
                Operand::Input(literal) => literal.signal(&inputs),
                Operand::Constant(value) => Signal::constant(value),
            });
            let closed = op.build(graph.control_mut(), operands);
            graph.add(Switch { from, to, closed });
        }
        self.outputs.iter().for_each(|&net| graph.add_probe(net));
        graph
    }
}
