//! Structural choices: several networks of one function as one, in which a node may have several
//! gates. A cover can then take each part from the network that suits it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use logic_core::{Network, NodeId, Signal};
use logic_proof::{Params, merge_equivalent};
use rustc_hash::FxHashSet;

use crate::cut::Alternative;
use crate::delay::depth;
use crate::optimise::Op;

/// The conflicts that finding the equal nodes may take, and how many more for each gate. Those that
/// it misses are merely no choices.
const CONFLICTS: u64 = 20_000;
const GATE_CONFLICTS: u64 = 1;

/// A network with a node for each function, and the other gates of each node.
pub(super) struct Choices {
    pub(super) network: Network,
    /// By node, or empty if there are none. Their fanins come before the node.
    pub(super) others: Vec<Vec<Alternative>>,
}

impl Choices {
    /// The choices among `networks`, of which there must be one at least. Sweeping makes XOR gates
    /// of ANDs, and those are choices only if the technology `has_xor`.
    pub(super) fn among(networks: &[Network], has_xor: bool) -> Self {
        let mut all = Network::with_inputs(networks[0].inputs().len());
        let inputs = all.inputs().to_vec();
        let outputs = Vec::from_iter(networks.iter().map(|it| all.append(it, &inputs)));
        // With every node as an output, sweeping tells the class of each.
        all.set_outputs((0..all.nodes().len()).map(|node| NodeId::new(node).signal()).collect());
        let conflicts = CONFLICTS + GATE_CONFLICTS * all.gate_count() as u64;
        let merged = merge_equivalent(&all, &Params::default().with_conflicts(conflicts));
        let (classes, mut seen) = (merged.outputs(), FxHashSet::default());
        let own = merged.nodes().iter().enumerate();
        let own = own.filter_map(|(at, &node)| Some((NodeId::new(at).signal(), Op::of(node)?)));
        let given = all.nodes().iter().zip(classes).filter_map(|(&node, &class)| {
            let (op, fanins) = Op::of(node)?;
            Some((class, (op, fanins.map(|fanin| fanin.image(classes)))))
        });
        let members = own.chain(given).filter_map(|(class, (op, [a, b]))| {
            let is_gate = (has_xor || op == Op::And)
                && merged.node(class.node()).fanins().is_some()
                && [a, b].iter().all(|it| it.node() != class.node() && it.as_constant().is_none())
                && a.node() != b.node();
            let is_new = seen.insert((class, op == Op::And, a.min(b), a.max(b)));
            (is_gate && is_new).then_some((class, op, [a, b]))
        });
        let (mut choices, images) = Self::ordered(&merged, &Vec::from_iter(members));
        // Where the sweep falls short, the outputs must not be left with a slow network.
        let shallowest = (0..networks.len()).min_by_key(|&index| depth(&networks[index]));
        let outputs = outputs[shallowest.unwrap_or(0)]
            .iter()
            .map(|output| output.image(classes).image(&images));
        choices.network.set_outputs(outputs.collect());
        choices
    }

    /// A node for each class, which is a node of `merged`, and the image of each class.
    ///
    /// A class waits until the fanins of all its members are placed. Where classes wait for each
    /// other, the shallowest goes first with the members that are ready.
    fn ordered(merged: &Network, members: &[(Signal, Op, [Signal; 2])]) -> (Self, Vec<Signal>) {
        let count = merged.nodes().len();
        let (mut readers, mut waiting) = (vec![Vec::new(); count], vec![0; count]);
        for (index, (class, _, fanins)) in members.iter().enumerate() {
            fanins.iter().for_each(|fanin| readers[fanin.node().index()].push(index));
            waiting[class.node().index()] += 1;
        }
        let network = Network::with_inputs(merged.inputs().len());
        let given = network.nodes().len();
        let mut choices = Self { network, others: vec![Vec::new(); given] };
        let mut images = Vec::from_iter((0..count).map(|node| NodeId::new(node).signal()));
        let (mut ready, mut is_placed) = (vec![Vec::new(); count], vec![false; count]);
        let mut queue = BinaryHeap::from_iter((0..given).map(|class| Reverse((false, 0, class))));
        while let Some(Reverse((_, level, class))) = queue.pop() {
            if std::mem::replace(&mut is_placed[class], true) {
                continue;
            }
            images[class] = choices.add(&ready[class]).unwrap_or(images[class]);
            for &(reader, op, fanins) in readers[class].iter().map(|&index| &members[index]) {
                if fanins.iter().all(|fanin| is_placed[fanin.node().index()]) {
                    let (fanins, index) =
                        (fanins.map(|it| it.image(&images)), reader.node().index());
                    ready[index].push(Alternative {
                        op,
                        fanins,
                        is_inverted: reader.is_complemented(),
                    });
                    queue.push(Reverse((ready[index].len() < waiting[index], level + 1, index)));
                }
            }
        }
        (choices, images)
    }

    /// A node for these gates of one function, if there are any.
    fn add(&mut self, gates: &[Alternative]) -> Option<Signal> {
        let (first, rest) = gates.split_first()?;
        let signal = first.op.build(&mut self.network, first.fanins) ^ first.is_inverted;
        if signal.node().index() == self.others.len() {
            let of_node = |gate: &Alternative| Alternative {
                is_inverted: gate.is_inverted != signal.is_complemented(),
                ..*gate
            };
            self.others.push(rest.iter().map(of_node).collect());
        }
        Some(signal)
    }
}
