//! The single devices that could help to drive a node, from the signals around it.
//!
//! A device may join the node to a source that equals the node whenever the two gates are equal. It
//! gives full swing on the rows where the gates also oppose the node's value.

use std::cmp::Reverse;

use logic_core::{NodeId, Signal, exhaustive_word};
use logic_opt::mapping::{MOST_PINS, Netlist};
use techlib::Family;

/// The gates of a window between its leaves and its node, and the users of each signal that are
/// looked at.
const MOST_INSIDE: usize = 6;
const USERS_SEEN: usize = 16;
/// The nodes that a device may read. The time goes with the cube of their number.
const DIVISORS: usize = 8;
/// The devices that are kept for each phase: those that serve most rows.
const MOST_DEVICES: usize = 64;
/// The neighbours of each kind.
const NEIGHBOURS: usize = 3;
/// The rails are the first literals.
const RAILS: usize = 2;

#[derive(Default)]
pub(super) struct Window {
    pub(super) literals: Vec<Signal>,
    /// Some of the nodes that read it, or that read what it reads.
    pub(super) neighbours: Vec<NodeId>,
    /// For the node, and for its complement.
    pub(super) devices: [Vec<Device>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Device {
    /// The rows on which it gives full swing.
    pub(super) rows: u64,
    /// The literals on its gates. A rail can only be the second.
    pub(super) gates: [u8; 2],
    /// The set of literals that may be its source.
    pub(super) sources: u32,
}

/// The window of each node, given their `levels`. It has no node of a higher level.
pub(super) fn windows(netlist: &Netlist, levels: &[u32], family: Family) -> Vec<Window> {
    let mut users = vec![Vec::new(); netlist.node_count()];
    for (node, gate) in netlist.gates() {
        gate.fanins().iter().for_each(|fanin| users[fanin.node().index()].push(node));
    }
    let mut words = vec![0; netlist.node_count()];
    let mut window = |root: NodeId| {
        let level = |node: NodeId| levels[node.index()];
        let (mut known, inside) = cut(netlist, root);
        known.iter().zip(0..).for_each(|(leaf, k)| words[leaf.index()] = exhaustive_word(k, 0));
        let mut admit = |node: NodeId, known: &mut Vec<NodeId>| {
            let gate = netlist.gate(node).filter(|_| !known.contains(&node));
            if let Some(gate) = gate.filter(|_| fanins(netlist, node).all(|it| known.contains(&it)))
            {
                words[node.index()] = gate.evaluate(&words);
                known.push(node);
            }
        };
        inside.into_iter().for_each(|node| admit(node, &mut known));
        for node in known.clone() {
            let near = users[node.index()].iter().take(USERS_SEEN);
            near.filter(|&&it| level(it) <= level(root)).for_each(|&it| admit(it, &mut known));
        }
        known.retain(|&node| node != root);
        known.sort_by_key(|&it| (fanins(netlist, root).all(|own| own != it), Reverse(level(it))));
        let is_sibling = |&it: &NodeId| {
            fanins(netlist, root).all(|own| own != it)
                && level(it) + 1 >= level(root)
                && netlist.gate(it).is_some()
        };
        let siblings = known.iter().copied().filter(is_sibling).take(NEIGHBOURS);
        let neighbours =
            siblings.chain(users[root.index()].iter().copied().take(NEIGHBOURS)).collect();
        let nodes = [NodeId::CONSTANT].into_iter().chain(known.into_iter().take(DIVISORS));
        let literals = Vec::from_iter(nodes.flat_map(|node| [node.signal(), !node.signal()]));
        let tables = Vec::from_iter(literals.iter().map(|literal| literal.word(&words)));
        let own = words[root.index()];
        Window {
            literals,
            neighbours,
            devices: [own, !own].map(|wanted| devices(wanted, &tables, family)),
        }
    };
    let nodes = (0..netlist.node_count()).map(NodeId::new);
    nodes.map(|node| netlist.gate(node).map_or_else(Window::default, |_| window(node))).collect()
}

/// The nodes that the gate of `node` reads, without constants.
pub(super) fn fanins(netlist: &Netlist, node: NodeId) -> impl Iterator<Item = NodeId> {
    let signals = netlist.gate(node).into_iter().flat_map(|gate| gate.fanins());
    signals.map(|fanin| fanin.node()).filter(|&fanin| fanin != NodeId::CONSTANT)
}

/// The leaves of a reconvergence-driven cut, and the gates above them in topological order.
fn cut(netlist: &Netlist, root: NodeId) -> (Vec<NodeId>, Vec<NodeId>) {
    let (mut leaves, mut inside) = (vec![root], Vec::new());
    while inside.len() < MOST_INSIDE {
        let is_new = |node: &NodeId| !leaves.contains(node) && !inside.contains(node);
        let growth = |&leaf: &NodeId| (fanins(netlist, leaf).filter(is_new).count(), Reverse(leaf));
        let gates = leaves.iter().filter(|&&leaf| netlist.gate(leaf).is_some());
        let next = gates.map(growth).min().filter(|&(new, _)| leaves.len() + new <= MOST_PINS + 1);
        let Some((_, Reverse(next))) = next else { break };
        leaves.retain(|&leaf| leaf != next);
        inside.push(next);
        for fanin in fanins(netlist, next) {
            leaves.extend((!leaves.contains(&fanin) && !inside.contains(&fanin)).then_some(fanin));
        }
    }
    inside.sort_unstable();
    (leaves, inside)
}

fn devices(wanted: u64, tables: &[u64], family: Family) -> Vec<Device> {
    let mut found = Vec::new();
    for first in RAILS..tables.len() {
        for second in 0..if family == Family::Ambipolar { first } else { RAILS } {
            let closed = !(tables[first] ^ tables[second]);
            let agree = |&source: &usize| (tables[source] ^ wanted) & closed == 0;
            let sources = (0..tables.len()).filter(agree).map(|source| 1 << source).sum();
            let rows = closed & (tables[first] ^ wanted);
            if rows != 0 && sources != 0 {
                found.push(Device { rows, gates: [first as u8, second as u8], sources });
            }
        }
    }
    found.sort_by_key(|device| device.rows.count_zeros());
    found.truncate(MOST_DEVICES);
    found
}
