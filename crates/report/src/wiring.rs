//! Every style of implementation as one small circuit model, which the web page simulates.
//!
//! Drivers hold nets at a level, closed switches spread it, and the outputs are read from nets. So
//! what the page shows at the outputs comes from the devices that it draws.

use std::collections::BTreeMap;

use logic_core::{Network, Node, Signal};
use ltg_threshold::{ThresholdGate, ThresholdNetwork};
use serde_json::{Value, json};
use set_mapper::{Conducts, Placement};
use techlib::{Cell, CellNetlist, Library, Net, PassNetwork, TransistorNetlist};

#[derive(Default)]
pub(crate) struct Wiring {
    /// Computes the signals below from the inputs.
    control: Network,
    /// Each net that is held, and its level.
    drivers: Vec<(usize, Signal)>,
    /// The two ends of each switch, and when it is closed.
    switches: Vec<(usize, usize, Signal)>,
    outputs: Vec<usize>,
    /// The other nets at which a path ends: those that control switches.
    loads: Vec<usize>,
}

impl Wiring {
    pub(crate) fn of_cells(netlist: &CellNetlist, library: &Library) -> Self {
        let gates =
            netlist.instances().iter().map(|it| (&library.cells()[it.cell], &it.fanins[..]));
        Self::of_gates(netlist.input_count(), gates, Cell::build_outputs, netlist.outputs())
    }

    pub(crate) fn of_threshold_gates(network: &ThresholdNetwork) -> Self {
        let gates = network.nodes().iter().map(|node| (&node.gate, &node.fanins[..]));
        let build =
            |gate: &ThresholdGate, control: &mut _, pins: &[_]| vec![gate.build(control, pins)];
        Self::of_gates(network.input_count(), gates, build, network.outputs())
    }

    fn of_gates<'a, G: 'a>(
        inputs: usize,
        gates: impl Iterator<Item = (&'a G, &'a [usize])>,
        build: fn(&G, &mut Network, &[Signal]) -> Vec<Signal>,
        outputs: &[usize],
    ) -> Self {
        let mut control = Network::with_inputs(inputs);
        let mut nets = control.inputs().to_vec();
        for (gate, fanins) in gates {
            let pins = Vec::from_iter(fanins.iter().map(|&net| nets[net]));
            nets.extend(build(gate, &mut control, &pins));
        }
        let drivers = nets.into_iter().enumerate().collect();
        Self { control, drivers, outputs: outputs.into(), ..Self::default() }
    }

    /// Numbers alone. A signal is twice its node, plus 1 if it is inverted; a node is `[]` for the
    /// constant 0, `[input]`, or `[a, b, 1 for XOR or 0 for AND]`.
    pub(crate) fn to_json(&self) -> Value {
        let nodes = self.control.nodes().iter().map(|&node| match node {
            Node::Constant => json!([]),
            Node::Input(index) => json!([index]),
            Node::And(a, b) => json!([a.index(), b.index(), 0]),
            Node::Xor(a, b) => json!([a.index(), b.index(), 1]),
        });
        json!({
            "nodes": Value::from_iter(nodes),
            "drivers": Value::from_iter(self.drivers.iter().map(|&(net, level)| json!([net, level.index()]))),
            "switches": Value::from_iter(self.switches.iter().map(|&(a, b, on)| json!([a, b, on.index()]))),
            "outputs": self.outputs,
            "loads": self.loads,
        })
    }

    /// Whether a path of switches can be shown, or only the values of wires.
    pub(crate) fn has_switches(&self) -> bool {
        !self.switches.is_empty()
    }

    pub(crate) fn of_transistors(netlist: &TransistorNetlist) -> Option<Self> {
        let found = logic_proof::extract_transistors(netlist, &Default::default()).ok()?;
        let (mut control, values) = (found.network, found.nets);
        let mut switches = Vec::new();
        for device in netlist.devices() {
            let gates =
                Option::<Vec<_>>::from_iter(device.gates.iter().map(|gate| values[gate.index()]))?;
            let mut closed = Signal::FALSE;
            for product in [false, true].into_iter().flat_map(|level| device.kind.condition(level))
            {
                let passes = control.and_all(product.iter().map(|literal| literal.signal(&gates)));
                closed = control.or(closed, passes);
            }
            switches.push((device.source.index(), device.drain.index(), closed));
        }
        let rails = [false, true].map(|level| (Net::rail(level).index(), Signal::constant(level)));
        let inputs =
            (0..netlist.input_count()).map(|at| (netlist.input(at).index(), control.input(at)));
        let gates = netlist.devices().flat_map(|device| device.gates).map(|gate| gate.index());
        Some(Self {
            drivers: rails.into_iter().chain(inputs).collect(),
            control,
            switches,
            outputs: netlist.outputs().iter().map(|net| net.index()).collect(),
            loads: gates.collect(),
        })
    }

    pub(crate) fn of_pass_gates(network: &PassNetwork) -> Self {
        let graph = network.switch_graph();
        Self {
            control: graph.control().clone(),
            drivers: vec![(PassNetwork::ROOT, Signal::TRUE)],
            switches: graph
                .switches()
                .iter()
                .map(|gate| (gate.from, gate.to, gate.closed))
                .collect(),
            outputs: network.outputs().into(),
            loads: Vec::new(),
        }
    }

    /// The switches are the [edges](Placement::edges) of one array after another.
    pub(crate) fn of_arrays(placed: &[Placement], inputs: usize) -> Self {
        let control = Network::with_inputs(inputs);
        let (mut wiring, mut nets) = (Self { control, ..Self::default() }, BTreeMap::new());
        for (index, placement @ Placement { array, detector, .. }) in placed.iter().enumerate() {
            let mut net = |position: (i32, usize)| {
                let next = nets.len();
                *nets.entry((index, position)).or_insert(next)
            };
            wiring.outputs.push(net((*detector, 0)));
            for (edge, conducts) in placement.edges() {
                let closed = match conducts {
                    Conducts::At(value) => wiring.control.input(array.rows[edge.y].input) ^ !value,
                    Conducts::Always => Signal::TRUE,
                };
                let [upper, lower] = edge.ends().map(&mut net);
                wiring.switches.push((upper, lower, closed));
            }
            let sources =
                array.sources.iter().map(|x| (net((x + detector, array.rows.len())), Signal::TRUE));
            wiring.drivers.extend(sources);
        }
        wiring
    }
}
