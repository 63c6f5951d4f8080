//! Cut rewriting, after Mishchenko, Chatterjee and Brayton, "DAG-Aware AIG Rewriting: A Fresh Look
//! at Combinational Logic Synthesis". The networks are computed here, and may hold XOR gates.

use std::ops::Range;

use logic_core::{Network, NodeId, Signal};

use super::editor::{Editor, Rules};
use super::graph::Graph;
use super::structures::Structures;
use crate::cut::Cut;

const LEAVES: usize = 4;
const CUTS_PER_NODE: usize = 10;
/// The most steps to confirm a cut.
const CONE_STEPS: usize = 48;

pub(super) fn rewrite(network: &Network, rules: Rules) -> Network {
    let (structures, mut cuts) = (Structures::get(rules.xor_cost), Cuts::default());
    let mut pending = Vec::new();
    Editor::run(network, rules, |editor, root| {
        for cut in cuts.of(&editor.graph, root) {
            let leaves = cut.leaves();
            if leaves == [root] || !is_cut(&editor.graph, root, leaves, &mut pending) {
                continue;
            }
            let variables: [Signal; LEAVES] =
                std::array::from_fn(|at| leaves.get(at).map_or(Signal::FALSE, |l| l.signal()));
            let (networks, inputs, complement) = structures.of(cut.table as u16, &variables);
            editor.without_root(leaves, |editor, saved| {
                for network in networks {
                    editor.offer(network, &inputs, complement, saved);
                }
            });
        }
    })
}

/// Whether `leaves` are still a cut of `root`. Moves keep the function of a stored cut, but may
/// remove a leaf or lead around it.
fn is_cut(graph: &Graph, root: NodeId, leaves: &[NodeId], pending: &mut Vec<NodeId>) -> bool {
    pending.clear();
    pending.push(root);
    let mut reached = 0_u32;
    for _ in 0..CONE_STEPS {
        let Some(node) = pending.pop() else {
            return reached.count_ones() as usize == leaves.len();
        };
        let Some((_, fanins)) = graph.gate(node) else { return false };
        for fanin in fanins.map(Signal::node) {
            match leaves.iter().position(|&leaf| leaf == fanin) {
                Some(place) => reached |= 1 << place,
                None => pending.push(fanin),
            }
        }
    }
    false
}

/// The cuts of each node, found when they are first needed.
#[derive(Default)]
struct Cuts {
    all: Vec<Cut>,
    /// Per node; empty until its cuts are known.
    spans: Vec<Range<usize>>,
    found: Vec<Cut>,
    path: Vec<NodeId>,
}

impl Cuts {
    fn of(&mut self, graph: &Graph, root: NodeId) -> &[Cut] {
        self.spans.resize(graph.len(), 0..0);
        self.path.push(root);
        while let Some(&node) = self.path.last() {
            let mut fanins = graph.gate(node).into_iter().flat_map(|g| g.1.map(Signal::node));
            if let Some(fanin) = fanins.find(|fanin| self.spans[fanin.index()].is_empty()) {
                self.path.push(fanin);
            } else {
                self.enumerate(graph, node);
                self.path.pop();
            }
        }
        &self.all[self.spans[root.index()].clone()]
    }

    fn enumerate(&mut self, graph: &Graph, node: NodeId) {
        self.found.clear();
        if let Some((op, [a, b])) = graph.gate(node) {
            let cuts = |fanin: Signal| &self.all[self.spans[fanin.node().index()].clone()];
            for left in cuts(a) {
                for right in cuts(b) {
                    let Some(mut cut) = left.union(right, LEAVES) else { continue };
                    if cut.leaves().iter().all(|&leaf| graph.is_live(leaf))
                        && !self.found.iter().any(|other| other.is_subset_of(&cut))
                    {
                        cut.table = op.apply(left.table_over(&cut, a), right.table_over(&cut, b));
                        self.found.retain(|other| !cut.is_subset_of(other));
                        self.found.push(cut);
                    }
                }
            }
        }
        // Leaves with one reader are better inside the cone, where they can be saved.
        let lonely = |cut: &Cut| cut.leaves().iter().filter(|&&l| graph.references(l) == 1).count();
        if self.found.len() > CUTS_PER_NODE {
            self.found.sort_by_key(|cut| cut.leaves().len() + lonely(cut));
        }
        let start = self.all.len();
        self.all.push(Cut::of_node(node));
        self.all.extend(self.found.iter().take(CUTS_PER_NODE));
        self.spans[node.index()] = start..self.all.len();
    }
}
