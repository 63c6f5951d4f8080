//! The cuts that each node keeps.

use std::ops::Range;

use logic_core::{Node, NodeId, Signal};

use crate::cut::Cut;
use crate::mapping::Partial;
use crate::mapping::catalogue::Catalogue;

/// The cuts of the nodes so far, in one list.
#[derive(Default)]
pub(super) struct Cuts {
    /// Each with its entries in the catalogue.
    pub(super) all: Vec<(Cut, Range<u32>)>,
    /// The places of each node's cuts. The last is the node itself.
    of_node: Vec<Range<usize>>,
    merged: Vec<(f32, Cut, Range<u32>)>,
}

impl Cuts {
    /// The places of the cuts of `node`, without the node itself.
    pub(super) fn of(&self, node: NodeId) -> Range<usize> {
        let places = &self.of_node[node.index()];
        places.start..places.end - 1
    }

    pub(super) fn node_count(&self) -> usize {
        self.of_node.len()
    }

    /// Gives the next node the `most` cuts of least `merit`, and always the cut of its fanins.
    pub(super) fn add(
        &mut self,
        node: Node,
        most: usize,
        catalogue: &mut Catalogue,
        merit: impl Fn(&Cut, Option<u32>) -> f32,
    ) {
        let start = self.all.len();
        if let Some(fanins) = node.fanins() {
            self.merge(node, fanins, catalogue, merit);
            self.merged[1..].sort_by(|a, b| a.0.total_cmp(&b.0));
            self.all.extend(
                self.merged.drain(..).take(most.max(1)).map(|(_, cut, entries)| (cut, entries)),
            );
        }
        self.all.push((Cut::of_node(NodeId::new(self.of_node.len())), 0..0));
        self.of_node.push(start..self.all.len());
    }

    fn merge(
        &mut self,
        node: Node,
        [a, b]: [Signal; 2],
        catalogue: &mut Catalogue,
        merit: impl Fn(&Cut, Option<u32>) -> f32,
    ) {
        let [of_a, of_b] =
            [a, b].map(|fanin| &self.all[self.of_node[fanin.node().index()].clone()]);
        for (left, right) in of_a
            .iter()
            .rev()
            .flat_map(|left| of_b.iter().rev().map(move |right| (&left.0, &right.0)))
        {
            let Some(mut cut) = left.union(right, catalogue.most_inputs) else { continue };
            let size = cut.leaves().len();
            if self
                .merged
                .iter()
                .any(|(_, other, _)| other.leaves().len() == size && other.is_subset_of(&cut))
            {
                continue;
            }
            let (left, right) = (left.table_over(&cut, a), right.table_over(&cut, b));
            cut.table = if matches!(node, Node::Xor(..)) { left ^ right } else { left & right };
            let entries =
                if size < 2 { 0..0 } else { catalogue.find(Partial::complete(size, cut.table)) };
            let cheapest = (!entries.is_empty()).then(|| catalogue.entries[entries.start].cost);
            self.merged.push((
                merit(&cut, cheapest),
                cut,
                entries.start as u32..entries.end as u32,
            ));
        }
    }
}
