//! Matching cells with several outputs: nodes that share a cut, and whose functions of it are
//! those of one cell's outputs.

use std::ops::Range;

use itertools::Itertools;
use logic_core::{Network, NodeId, Signal, exhaustive_word};
use rustc_hash::FxHashMap;

use crate::cut::by_leaves;
use crate::mapping::matches::bind;
use crate::mapping::{Gate, Realisation};

/// The groups of a network. The instance of each is a node of its own, after those of the network.
#[derive(Default)]
pub(super) struct Groups {
    /// By their first roots.
    pub(super) all: Vec<Group>,
    /// Each gate of each match, after the signal that it drives.
    pub(super) gates: Vec<(Signal, Gate)>,
}

/// Nodes that one cell can drive.
pub(super) struct Group {
    pub(super) roots: Vec<NodeId>,
    pub(super) instance: Signal,
    /// The places of each way's gates: the instance, and then an output for each root.
    pub(super) matches: Vec<Range<u32>>,
}

/// A cell on the leaves of a cut in some order and phases: its instance, and each of its outputs
/// with its truth table over the leaves.
type Placement = (Gate, Vec<(u64, Gate)>);

impl Groups {
    /// The groups for `cells`, each its instance and then its outputs. No node is in two, and those
    /// on wider cuts go first.
    pub(super) fn of(network: &Network, cells: &[Vec<Gate>]) -> Self {
        let placements = Vec::from_iter(cells.iter().flat_map(|cell| placements(cell)));
        let mut by_output: FxHashMap<(usize, u64), Vec<&Placement>> = FxHashMap::default();
        for placement @ (instance, outputs) in &placements {
            for &(table, _) in outputs {
                let key = (instance.fanins().len(), table.min(!table));
                by_output.entry(key).or_default().push(placement);
            }
        }
        let most_leaves = cells.iter().map(|cell| cell[0].fanins().len()).max().unwrap_or(0);
        let fanouts = crate::cut::fanouts(network);
        let (mut groups, mut is_taken) = (Self::default(), vec![false; fanouts.len()]);
        for (leaves, nodes) in by_leaves(network, most_leaves).iter().filter(|it| it.1.len() > 1) {
            // A node that only serves others of the same leaves is no output of their cell.
            let is_outside = |user: &NodeId| nodes.iter().all(|(node, _)| node != user);
            let is_free = |(node, _): &(NodeId, u64)| {
                !is_taken[node.index()] && fanouts[node.index()].iter().any(is_outside)
            };
            let roots = Vec::from_iter(nodes.iter().copied().filter(is_free));
            let ways =
                roots.iter().filter_map(|it| by_output.get(&(leaves.len(), it.1.min(!it.1))));
            let instance = NodeId::new(network.nodes().len() + groups.all.len()).signal();
            groups.add(instance, ways.flatten().map(|way| matched(way, leaves, &roots, instance)));
            if let Some(group) = groups.all.last().filter(|group| group.instance == instance) {
                group.roots.iter().for_each(|root| is_taken[root.index()] = true);
            }
        }
        groups.all.sort_by_key(|group| group.roots[0]);
        groups
    }

    /// Adds the group with the most roots that `matches` have, if that is two or more.
    fn add(&mut self, instance: Signal, matches: impl Iterator<Item = Vec<(Signal, Gate)>>) {
        let mut matches = Vec::from_iter(matches.filter(|gates| gates.len() > 2));
        let roots_of =
            |gates: &[(Signal, Gate)]| Vec::from_iter(gates[1..].iter().map(|it| it.0.node()));
        let Some(roots) = matches.iter().map(|it| roots_of(it)).max_by_key(Vec::len) else {
            return;
        };
        let mut seen = rustc_hash::FxHashSet::default();
        matches.retain(|gates| roots_of(gates) == roots && seen.insert(gates[0].1));
        let place = |gates: Vec<(Signal, Gate)>| {
            let start = self.gates.len() as u32;
            self.gates.extend(gates);
            start..self.gates.len() as u32
        };
        let matches = matches.into_iter().map(place).collect();
        self.all.push(Group { roots, instance, matches });
    }
}

/// Every placement of a cell.
fn placements(cell: &[Gate]) -> impl Iterator<Item = Placement> {
    let pins = cell[0].fanins().len();
    let words = Vec::from_iter([0].into_iter().chain((0..=pins).map(|it| exhaustive_word(it, 0))));
    let ways = (0..pins).permutations(pins);
    let ways = ways.flat_map(move |order| (0..1 << pins).map(move |flips| (order.clone(), flips)));
    ways.map(move |(order, flips): (Vec<usize>, usize)| {
        let placed = |gate: &Gate| {
            gate.rewired(|fanin| match fanin.node().index() - 1 {
                pin if pin < pins => Realisation::input(order[pin]) ^ (flips >> pin & 1 == 1),
                _ => fanin,
            })
        };
        let outputs = cell[1..].iter().map(placed).map(|gate| (gate.evaluate(&words), gate));
        (placed(&cell[0]), outputs.collect())
    })
}

/// The gates of a placement on `leaves`: its instance, and the outputs that compute any of `roots`.
fn matched(
    (cell, outputs): &Placement,
    leaves: &[NodeId],
    roots: &[(NodeId, u64)],
    instance: Signal,
) -> Vec<(Signal, Gate)> {
    let sources = [leaves, &[instance.node()]].concat();
    let driven = roots.iter().filter_map(|&(root, wanted)| {
        let &(table, gate) = outputs.iter().find(|it| it.0 == wanted || it.0 == !wanted)?;
        Some((root.signal() ^ (table != wanted), gate))
    });
    let gates = [(instance, *cell)].into_iter().chain(driven);
    gates.map(|(signal, gate)| (signal, gate.rewired(|fanin| bind(fanin, &sources)))).collect()
}
