//! Cuts of at most six leaves, with their functions.

use logic_core::{NodeId, Signal, exhaustive_word};

/// The most leaves of a cut: its truth table then fits in a word.
pub(crate) const MOST_LEAVES: usize = 6;

/// A set of nodes that every path from the inputs to some node passes through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    leaves: [NodeId; MOST_LEAVES],
    len: u8,
    /// A bit for each leaf, by its index modulo 32.
    signature: u32,
    /// The node's function of the leaves, repeated to fill the word.
    pub(crate) table: u64,
}

impl Cut {
    /// The cut of a node that is the node itself.
    pub(crate) fn of_node(node: NodeId) -> Self {
        let signature = 1 << (node.index() % 32);
        Self { leaves: [node; MOST_LEAVES], len: 1, signature, table: exhaustive_word(0, 0) }
    }

    /// The leaves, rising.
    pub(crate) fn leaves(&self) -> &[NodeId] {
        &self.leaves[..usize::from(self.len)]
    }

    /// The leaves of both cuts, if there are at most `most`. Its table is not set.
    pub(crate) fn union(&self, other: &Self, most: usize) -> Option<Self> {
        let signature = self.signature | other.signature;
        if signature.count_ones() as usize > most {
            return None;
        }
        let mut union = Self { leaves: self.leaves, len: 0, signature, table: 0 };
        let (mut a, mut b) = (self.leaves(), other.leaves());
        while let Some(&leaf) = a.first().into_iter().chain(b.first()).min() {
            if usize::from(union.len) == most {
                return None;
            }
            union.leaves[usize::from(union.len)] = leaf;
            union.len += 1;
            a = a.strip_prefix(&[leaf]).unwrap_or(a);
            b = b.strip_prefix(&[leaf]).unwrap_or(b);
        }
        Some(union)
    }

    pub(crate) fn is_subset_of(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.leaves().iter().all(|leaf| other.leaves().contains(leaf))
    }

    /// The function of `fanin`, whose node has this cut, over the leaves of `wider`.
    pub(crate) fn table_over(&self, wider: &Self, fanin: Signal) -> u64 {
        let (mut table, mut place) = (self.table, wider.leaves().len());
        for (variable, leaf) in self.leaves().iter().enumerate().rev() {
            place =
                wider.leaves()[..place].iter().rposition(|other| other == leaf).unwrap_or(variable);
            table = swap_up(table, variable, place);
        }
        if fanin.is_complemented() { !table } else { table }
    }
}

/// Exchanges the variable `low` of a table with the variable `high`, which is not below it.
fn swap_up(table: u64, low: usize, high: usize) -> u64 {
    let distance = (1 << high) - (1 << low);
    let moving = (table ^ table >> distance) & exhaustive_word(low, 0) & !exhaustive_word(high, 0);
    table ^ moving ^ moving << distance
}
