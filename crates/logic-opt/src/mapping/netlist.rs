//! A network of mapped gates.

use logic_core::{Network, NodeId, Rng, Signal};
use rustc_hash::FxHashMap;

use super::{Gate, Path};

/// Gates in topological order, with an inverter implied on each node whose complement is used.
///
/// Node 0 is the constant, then come the inputs, then the gates. Only an output may be constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Netlist {
    pub(super) input_count: usize,
    pub(super) gates: Vec<Gate>,
    pub(super) outputs: Vec<Signal>,
}

/// Nodes that stand for other signals.
pub(super) type Aliases = FxHashMap<NodeId, Signal>;

impl Netlist {
    /// A netlist of inputs alone.
    pub fn new(input_count: usize) -> Self {
        Self { input_count, gates: Vec::new(), outputs: Vec::new() }
    }

    /// The input at `index`.
    pub fn input(&self, index: usize) -> Signal {
        NodeId::new(1 + index).signal()
    }

    /// Appends a gate, whose fanins must be inputs or earlier gates.
    pub fn add(&mut self, gate: Gate) -> Signal {
        self.gates.push(gate);
        NodeId::new(self.node_count() - 1).signal()
    }

    /// Appends an output.
    pub fn add_output(&mut self, signal: Signal) {
        self.outputs.push(signal);
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The number of nodes, with the constant.
    pub fn node_count(&self) -> usize {
        1 + self.input_count + self.gates.len()
    }

    /// Each gate with its node, fanins first.
    pub fn gates(&self) -> impl DoubleEndedIterator<Item = (NodeId, &Gate)> + ExactSizeIterator {
        (1 + self.input_count..self.node_count()).map(NodeId::new).zip(&self.gates)
    }

    /// The gate of `node`, unless it is an input or the constant.
    pub fn gate(&self, node: NodeId) -> Option<&Gate> {
        self.gates.get(node.index().checked_sub(1 + self.input_count)?)
    }

    /// The outputs.
    pub fn outputs(&self) -> &[Signal] {
        &self.outputs
    }

    /// How many pins and outputs need each signal, by [`Signal::index`].
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; 2 * self.node_count()];
        let needed = self.gates.iter().flat_map(Gate::needs).chain(self.outputs.iter().copied());
        needed.for_each(|signal| uses[signal.index()] += 1);
        uses
    }

    /// The cost of the cells and the inverters.
    pub fn cost(&self, inverter: &Gate) -> u64 {
        let uses = self.uses();
        let inverters = uses.chunks(2).skip(1).filter(|phases| phases[1] > 0).map(|_| inverter);
        self.gates.iter().chain(inverters).map(|gate| u64::from(gate.cost)).sum()
    }

    /// The longest paths from an input to an output.
    pub fn longest(&self, inverter: &Gate) -> Path {
        let mut arrivals = vec![Path::ZERO; 2];
        for node in (1..self.node_count()).map(NodeId::new) {
            let after = |gate| Path::after(gate, |net| arrivals[net.index()]);
            let own = self.gate(node).map_or(Path::ZERO, after);
            arrivals.extend([own, own.inverted(inverter)]);
        }
        self.outputs.iter().map(|output| arrivals[output.index()]).fold(Path::ZERO, Path::max)
    }

    /// The same function in AND and XOR gates.
    pub fn to_network(&self) -> Network {
        let mut network = Network::with_inputs(self.input_count);
        let mut images = [&[Signal::FALSE], network.inputs()].concat();
        for gate in &self.gates {
            let gate = gate.rewired(|fanin| fanin.image(&images));
            images.push(network.table(&gate.truth_table(), gate.fanins()));
        }
        network.set_outputs(self.outputs.iter().map(|output| output.image(&images)).collect());
        network
    }

    /// A copy with equal gates merged, and without those that no output needs.
    pub fn cleaned(&self) -> Self {
        self.sorted(&Aliases::default(), None)
    }

    /// The netlist with the later fanins of each gate on the faster of its symmetric pins.
    pub(super) fn with_pins_ordered(mut self, inverter: &Gate) -> Self {
        let inputs = (0..=self.input_count).map(|_| [Path::ZERO, Path::ZERO.inverted(inverter)]);
        let mut arrivals = Vec::from_iter(inputs.flatten());
        for gate in &mut self.gates {
            let after = |gate: &Gate| Path::after(gate, |net| arrivals[net.index()]);
            let faster = |gate: &Gate| gate.swaps().find(|it| after(it).delay < after(gate).delay);
            while let Some(swapped) = faster(gate) {
                *gate = swapped;
            }
            let own = after(gate);
            arrivals.extend([own, own.inverted(inverter)]);
        }
        self
    }

    /// A clean copy in depth-first order, in which each node of `aliases` stands for another
    /// signal. The gates may be in any order here. With `rng`, the order is drawn at random.
    pub(super) fn sorted(&self, aliases: &Aliases, mut rng: Option<&mut Rng>) -> Self {
        let mut copy = Self::new(self.input_count);
        let mut images: Vec<Option<Signal>> = vec![None; self.node_count()];
        (0..=self.input_count).for_each(|node| images[node] = Some(NodeId::new(node).signal()));
        let image = |images: &[Option<Signal>], signal: Signal| {
            Some(images[signal.node().index()]? ^ signal.is_complemented())
        };
        let mut known: FxHashMap<Gate, Signal> = FxHashMap::default();
        let mut pending: Vec<NodeId> =
            self.outputs.iter().rev().map(|output| output.node()).collect();
        let mut shuffle = |nodes: &mut [NodeId]| rng.iter_mut().for_each(|rng| rng.shuffle(nodes));
        shuffle(&mut pending);
        while let Some(&node) = pending.last() {
            let (alias, gate, height) = (aliases.get(&node), self.gate(node), pending.len());
            let fanins = alias.map_or(gate.map_or(&[][..], Gate::fanins), std::slice::from_ref);
            let nodes = fanins.iter().rev().map(|fanin| fanin.node());
            pending.extend(nodes.filter(|fanin| images[fanin.index()].is_none()));
            if pending.len() > height {
                shuffle(&mut pending[height..]);
                continue;
            }
            pending.pop();
            images[node.index()] = images[node.index()].or_else(|| match alias {
                Some(&alias) => image(&images, alias),
                None => {
                    let gate = gate?.rewired(|fanin| image(&images, fanin).unwrap_or(fanin));
                    Some(*known.entry(gate).or_insert_with(|| copy.add(gate)))
                }
            });
        }
        copy.outputs = self.outputs.iter().filter_map(|&output| image(&images, output)).collect();
        copy
    }
}
