//! A first cut for every node, by priority cuts with area flow and exact area.
//!
//! Unlike [`cover`](crate::mapping::cover), this has no phases or inverters to choose, and keeps
//! the node behind each cone, on which the merging and the proof rest.

use logic_core::{Network, Node, NodeId, TruthTable};
use rustc_hash::FxHashMap;

use crate::cut::Cut;
use crate::mapping::Partial;

/// The cuts that each node keeps.
const KEPT: usize = 8;
/// Exact areas stop at the cones of every so many stages, or a chain would take quadratic time.
const BARRIER: u32 = 8;

/// The leaves of each node's cut, of at most `size`. With `shallow`, few stages come before cost.
pub(super) fn choose(
    network: &Network,
    size: usize,
    shallow: bool,
    price: impl Fn(&TruthTable) -> u32,
) -> Vec<Vec<NodeId>> {
    let mut entries: Vec<Entry> = network.nodes().iter().map(|_| Entry::default()).collect();
    let fanins = network.nodes().iter().filter_map(|node| node.fanins()).flatten();
    for signal in fanins.chain(network.outputs().iter().copied()) {
        entries[signal.node().index()].expected_readers += 1.0;
    }
    let mut chooser = Chooser { network, shallow, entries, pending: Vec::new() };
    let mut prices = FxHashMap::default();
    let mut price = |cut: &Cut| {
        let Partial { inputs, on, .. } = Partial::complete(cut.leaves().len(), cut.table);
        *prices
            .entry((inputs, on))
            .or_insert_with(|| price(&TruthTable::from_blocks(inputs, &[on])))
    };
    for _ in 0..2 {
        (0..network.nodes().len()).for_each(|node| chooser.enumerate(node, size, &mut price));
        chooser.recount();
    }
    for _ in 0..if shallow { 0 } else { 2 } {
        (0..network.nodes().len()).for_each(|node| chooser.refine(node));
        chooser.recount();
    }
    let leaves = |entry: &Entry| entry.cuts.first().map_or(Vec::new(), |cut| cut.0.leaves().into());
    chooser.entries.iter().map(leaves).collect()
}

#[derive(Default)]
struct Entry {
    /// Each with its price, the chosen one first. Only a gate has any.
    cuts: Vec<(Cut, u32)>,
    flow: f32,
    stage: u32,
    expected_readers: f32,
    readers: u32,
}

struct Chooser<'a> {
    network: &'a Network,
    shallow: bool,
    entries: Vec<Entry>,
    pending: Vec<NodeId>,
}

impl Chooser<'_> {
    fn enumerate(&mut self, index: usize, size: usize, price: &mut impl FnMut(&Cut) -> u32) {
        let node = self.network.nodes()[index];
        let Some([a, b]) = node.fanins() else { return };
        let cuts = |node: NodeId| {
            let kept = self.entries[node.index()].cuts.iter().map(|&(cut, _)| cut);
            kept.chain([Cut::of_node(node)])
        };
        let mut found: Vec<((u32, f32), Cut, u32)> = Vec::new();
        for (left, right) in cuts(a.node()).flat_map(|x| cuts(b.node()).map(move |y| (x, y))) {
            let Some(mut cut) = left.union(&right, size) else { continue };
            if found.iter().any(|(_, other, _)| cut.is_subset_of(other) && other.is_subset_of(&cut))
            {
                continue;
            }
            let (left, right) = (left.table_over(&cut, a), right.table_over(&cut, b));
            cut.table = if matches!(node, Node::Xor(..)) { left ^ right } else { left & right };
            let own = price(&cut);
            let flow = self.behind(&cut).fold(own as f32, |flow, leaf| flow + leaf.flow);
            found.push(((if self.shallow { self.stage(&cut) } else { 0 }, flow), cut, own));
        }
        found.sort_by(|(a, ..), (b, ..)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (flow, stage) = (found[0].0.1, self.stage(&found[0].1));
        let entry = &mut self.entries[index];
        (entry.flow, entry.stage) = (flow / entry.expected_readers.max(1.0), stage);
        entry.cuts = found.iter().take(KEPT).map(|&(_, cut, own)| (cut, own)).collect();
    }

    /// Gives a node the cut that adds least to the present cover.
    fn refine(&mut self, index: usize) {
        let Entry { ref cuts, readers, .. } = self.entries[index];
        let count = cuts.len();
        if count > 0 && readers > 0 {
            self.count(index, 0, -1);
        }
        let added = |&place: &usize| (self.count(index, place, 1), self.count(index, place, -1)).0;
        let Some(best) = (0..count).min_by_key(added) else { return };
        self.entries[index].cuts.swap(0, best);
        self.entries[index].stage = self.stage(&self.entries[index].cuts[0].0);
        if readers > 0 {
            self.count(index, 0, 1);
        }
    }

    /// Adds a cut to the cover or takes it out, and returns the cost that comes or goes.
    fn count(&mut self, index: usize, place: usize, change: i32) -> u64 {
        let (cut, own) = self.entries[index].cuts[place];
        self.pending.extend(cut.leaves());
        u64::from(own) + self.count_pending(change)
    }

    fn count_pending(&mut self, change: i32) -> u64 {
        let mut cost = 0;
        while let Some(node) = self.pending.pop() {
            let entry = &mut self.entries[node.index()];
            entry.readers = entry.readers.wrapping_add_signed(change);
            if let Some((cut, own)) =
                entry.cuts.first().filter(|_| entry.readers == u32::from(change > 0))
            {
                self.pending.extend(cut.leaves());
                cost += u64::from(*own);
            }
        }
        cost
    }

    fn recount(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.readers = 0);
        self.pending.extend(self.network.outputs().iter().map(|output| output.node()));
        self.count_pending(1);
        for entry in &mut self.entries {
            entry.expected_readers = (entry.expected_readers + 2.0 * entry.readers as f32) / 3.0;
            entry.readers += u32::from(entry.readers > 0 && entry.stage.is_multiple_of(BARRIER));
        }
    }

    fn behind(&self, cut: &Cut) -> impl Iterator<Item = &Entry> {
        cut.leaves().iter().map(|leaf| &self.entries[leaf.index()])
    }

    fn stage(&self, cut: &Cut) -> u32 {
        1 + self.behind(cut).map(|leaf| leaf.stage).max().unwrap_or(0)
    }
}
