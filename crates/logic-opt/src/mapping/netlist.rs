//! A network of mapped gates.

use logic_core::{Network, NodeId, Rng, Signal, TruthTable};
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
        self.gates
            .iter()
            .enumerate()
            .map(|(index, gate)| (NodeId::new(1 + self.input_count + index), gate))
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

    /// The cost of the gates and the inverters.
    pub fn cost(&self, inverter: &Gate) -> u64 {
        let inverters = self.uses().chunks(2).skip(1).filter(|uses| uses[1] > 0).count();
        self.gates.iter().map(|gate| u64::from(gate.cost)).sum::<u64>()
            + inverters as u64 * u64::from(inverter.cost)
    }

    /// The longest paths from an input to an output.
    pub fn longest(&self, inverter: &Gate) -> Path {
        let starts = vec![[Path::ZERO, Path::ZERO.inverted(inverter)]; self.input_count];
        let arrivals = self.arrivals(&starts, inverter);
        self.outputs
            .iter()
            .fold(Path::ZERO, |longest, output| longest.max(arrivals[output.index()]))
    }

    /// The same function in AND and XOR gates.
    pub fn to_network(&self) -> Network {
        let mut network = Network::with_inputs(self.input_count);
        let mut images = [&[Signal::FALSE], network.inputs()].concat();
        for gate in &self.gates {
            let gate = gate.rewired(|fanin| fanin.image(&images));
            images.push(network.table(
                &TruthTable::from_blocks(gate.fanins().len(), &[gate.table]),
                gate.fanins(),
            ));
        }
        network.set_outputs(self.outputs.iter().map(|output| output.image(&images)).collect());
        network
    }

    /// A copy with equal gates merged, and without those that no output needs.
    pub fn cleaned(&self) -> Self {
        self.sorted(&FxHashMap::default(), None)
    }

    /// The arrival of each signal, given those of both phases of each input.
    pub(super) fn arrivals(&self, starts: &[[Path; 2]], inverter: &Gate) -> Vec<Path> {
        let mut arrivals = [&[Path::ZERO; 2], starts.as_flattened()].concat();
        for gate in &self.gates {
            let arrival = Path::after(gate, |signal| arrivals[signal.index()]);
            arrivals.extend([arrival, arrival.inverted(inverter)]);
        }
        arrivals
    }

    /// A clean copy in depth-first order, in which each node of `aliases` stands for another
    /// signal. The gates may be in any order here. With `rng`, the order is drawn at random.
    pub(super) fn sorted(
        &self,
        aliases: &FxHashMap<NodeId, Signal>,
        mut rng: Option<&mut Rng>,
    ) -> Self {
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
            pending.extend(
                fanins
                    .iter()
                    .rev()
                    .map(|fanin| fanin.node())
                    .filter(|fanin| images[fanin.index()].is_none()),
            );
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
