//! From a mapped netlist, whose gates are truth tables, to weights.

use logic_core::{Network, NodeId, Signal, TruthTable};
use logic_opt::mapping::{MOST_PINS, Netlist};
use rustc_hash::FxHashMap;

use crate::technology::cost;
use crate::{Params, ThresholdGate, ThresholdNetwork, identify};

/// A gate on signals of the netlist.
type Weighed = (ThresholdGate, Vec<Signal>);

/// The most gates that one wide gate may replace.
const MOST_MERGED: usize = 40;

pub(crate) fn network(netlist: &Netlist, params: &Params) -> ThresholdNetwork {
    let gates = needed_gates(netlist, params);
    let mut is_output = vec![false; 2 * netlist.node_count()];
    netlist.outputs().iter().for_each(|output| is_output[output.index()] = true);
    let mut network = ThresholdNetwork::new(netlist.input_count());
    let mut nets: FxHashMap<Signal, usize> =
        (0..netlist.input_count()).map(|input| (netlist.input(input), input)).collect();
    for (node, (mut gate, fanins)) in gates.into_iter().rev() {
        let absorbed = fanins.iter().enumerate().map(|(input, fanin)| {
            nets.get(fanin).copied().unwrap_or_else(|| {
                gate.complement_input(input);
                nets[&!*fanin]
            })
        });
        let fanins = absorbed.collect();
        let inverted = is_output[(!node.signal()).index()] && !is_output[node.signal().index()];
        let gate = if inverted { gate.complemented(params.margins) } else { gate };
        nets.insert(node.signal() ^ inverted, network.add(gate, fanins));
    }
    for &output in netlist.outputs() {
        if !nets.contains_key(&output) {
            let (function, fanins) = match output.as_constant() {
                Some(value) => (TruthTable::from_blocks(0, &[value.into()]), Vec::new()),
                None => (!TruthTable::nth_var(1, 0), vec![nets[&!output]]),
            };
            nets.insert(output, network.add(weights(&function, params), fanins));
        }
        network.add_output(nets[&output]);
    }
    network
}

fn weights(function: &TruthTable, params: &Params) -> ThresholdGate {
    identify(function, params.margins).expect("the technology offers only threshold functions")
}

/// The gates, from the outputs down.
fn needed_gates(netlist: &Netlist, params: &Params) -> Vec<(NodeId, Weighed)> {
    let mut needed = vec![false; netlist.node_count()];
    netlist.outputs().iter().for_each(|output| needed[output.node().index()] = true);
    let uses = netlist.uses();
    let mut known: FxHashMap<TruthTable, ThresholdGate> = FxHashMap::default();
    let mut gates = Vec::new();
    for (node, gate) in netlist.gates().rev() {
        if needed[node.index()] {
            let wide = (params.max_fanin > MOST_PINS)
                .then(|| widest(netlist, node, &uses, params))
                .flatten();
            let weighed = wide.unwrap_or_else(|| {
                let entry = known.entry(gate.truth_table());
                let weighed = entry.or_insert_with_key(|function| weights(function, params));
                (weighed.clone(), gate.fanins().to_vec())
            });
            weighed.1.iter().for_each(|fanin| needed[fanin.node().index()] = true);
            gates.push((node, weighed));
        }
    }
    gates
}

/// One gate for the largest part of the MFFC of `root` that is a threshold function, and
/// costs no more as one.
fn widest(netlist: &Netlist, root: NodeId, uses: &[u32], params: &Params) -> Option<Weighed> {
    let (mut inside, mut cones) = (Vec::new(), Vec::new());
    let mut leaves: FxHashMap<NodeId, u32> = FxHashMap::default();
    let mut next = Some(root);
    while let Some(node) = next.filter(|_| inside.len() < MOST_MERGED) {
        leaves.remove(&node);
        inside.push(node);
        for fanin in netlist.gate(node)?.fanins() {
            *leaves.entry(fanin.node()).or_default() += 1;
        }
        if inside.len() > 1 && leaves.len() <= params.max_fanin {
            cones.push((inside.len(), leaves.keys().copied().collect::<Vec<_>>()));
        }
        let is_private = |&(leaf, &count): &(&NodeId, &u32)| {
            uses[2 * leaf.index()] + uses[2 * leaf.index() + 1] == count
        };
        let in_mffc = leaves.iter().filter(is_private).map(|(&leaf, _)| leaf);
        next = in_mffc.filter(|&leaf| netlist.gate(leaf).is_some()).max();
    }
    cones.into_iter().rev().find_map(|(count, mut leaves)| {
        leaves.sort_unstable();
        let mut cone = Network::with_inputs(leaves.len());
        let mut images: FxHashMap<NodeId, Signal> =
            leaves.iter().copied().zip(cone.inputs().to_vec()).collect();
        let mut saved = 0;
        for &node in inside[..count].iter().rev() {
            let image = |fanin: Signal| images[&fanin.node()] ^ fanin.is_complemented();
            let gate = netlist.gate(node)?.rewired(image);
            saved += gate.cost;
            images.insert(node, cone.table(&gate.truth_table(), gate.fanins()));
        }
        cone.add_output(images[&root]);
        let gate = identify(&cone.truth_tables()[0], params.margins)?;
        let fits = gate.weights.iter().all(|&weight| params.allows(weight))
            && cost(&gate.weights, params) <= saved;
        fits.then(|| (gate, leaves.iter().map(|leaf| leaf.signal()).collect()))
    })
}
