//! A function of a few nets.

use logic_core::{Signal, TruthTable, exhaustive_word};

use super::outline::{Outline, reads};
use crate::mapping::{Gate, MOST_PINS, Partial, Realisation};

/// A truth table that depends on each of its nets, which rise.
#[derive(Clone)]
pub(super) struct Function {
    pub(super) nets: Vec<usize>,
    pub(super) table: TruthTable,
}

impl Function {
    /// The function of a gate, in which the net of a node is its index less one.
    pub(super) fn of_gate(gate: &Gate) -> Self {
        let net = |fanin: Signal| fanin.node().index() - 1;
        let nets = distinct(gate.fanins().iter().copied().map(net));
        let local = gate.rewired(|fanin| {
            Realisation::input(nets.partition_point(|&other| other < net(fanin)))
                ^ fanin.is_complemented()
        });
        let words: [u64; MOST_PINS + 1] =
            std::array::from_fn(|node| exhaustive_word(node.saturating_sub(1), 0));
        let table = resized(&[local.evaluate(&words)], MOST_PINS, nets.len());
        Self { nets, table }.shrunk()
    }

    /// This function with `inner` in place of `net`, unless that takes more than `most` nets.
    pub(super) fn absorbing(&self, net: usize, inner: &Self, most: usize) -> Option<Self> {
        let nets = distinct(self.nets.iter().chain(&inner.nets).copied());
        let place = nets.binary_search(&net).ok().filter(|_| nets.len() <= most + 1)?;
        let (low, high) = self.over(&nets).cofactors(place);
        let select = inner.over(&nets);
        Some(Self { nets, table: (&select & high) | (!select & low) }.shrunk())
    }

    /// Reads the complement of `net` in its place.
    pub(super) fn flip(&mut self, net: usize) {
        if let Ok(place) = self.nets.binary_search(&net) {
            self.table.flip_inplace(place);
        }
    }

    /// The table over `nets`, which rise and include this function's.
    fn over(&self, nets: &[usize]) -> TruthTable {
        let mut table = resized(self.table.blocks(), self.nets.len(), nets.len());
        for (variable, &net) in self.nets.iter().enumerate().rev() {
            table.swap_inplace(variable, nets.partition_point(|&other| other < net));
        }
        table
    }

    /// Without the nets that it does not depend on.
    fn shrunk(mut self) -> Self {
        let mut nets = Vec::with_capacity(self.nets.len());
        for (variable, &net) in self.nets.iter().enumerate() {
            if reads(self.table.blocks(), variable) {
                self.table.swap_inplace(nets.len(), variable);
                nets.push(net);
            }
        }
        Self { table: resized(self.table.blocks(), self.nets.len(), nets.len()), nets }
    }
}

/// `table` with its variables in the order of its outline, and that order. Functions that differ
/// only in the order of their inputs mostly come out the same.
pub(super) fn sorted(table: &TruthTable) -> (TruthTable, Vec<usize>) {
    let order = Outline::with_order(table).1;
    let (mut table, mut present) = (table.clone(), Vec::from_iter(0..order.len()));
    for (place, wanted) in order.iter().enumerate() {
        let found = present.iter().position(|variable| variable == wanted).unwrap_or(place);
        table.swap_inplace(place, found);
        present.swap(place, found);
    }
    (table, order)
}

fn distinct(nets: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut nets: Vec<usize> = nets.collect();
    nets.sort_unstable();
    nets.dedup();
    nets
}

/// A table of `from` variables as one of `to`. The function reads none that come or go.
fn resized(blocks: &[u64], from: usize, to: usize) -> TruthTable {
    let mut blocks: Vec<u64> =
        blocks.iter().copied().cycle().take(1 << to.saturating_sub(6)).collect();
    (from..6).for_each(|variable| {
        blocks.iter_mut().for_each(|word| *word |= *word << (1 << variable));
    });
    blocks[0] &= Partial::rows(to.min(6));
    TruthTable::from_blocks(to, &blocks)
}
