//! Conversions between networks and truth tables.

use rustc_hash::FxHashMap;

use crate::{Network, Node, NodeId, Signal, exhaustive_word};

/// A function as its value on every input vector; input 0 is the lowest bit of a vector's number.
pub type TruthTable = volute::Lut;

impl Network {
    /// The truth table of each output. Time and memory double with each input.
    pub fn truth_tables(&self) -> Vec<TruthTable> {
        let inputs = self.inputs().len();
        let used_bits = if inputs < 6 { (1 << (1 << inputs)) - 1 } else { u64::MAX };
        let mut tables = vec![Vec::new(); self.outputs().len()];
        for block in 0..1 << inputs.saturating_sub(6) {
            let words: Vec<u64> = (0..inputs).map(|input| exhaustive_word(input, block)).collect();
            for (table, word) in tables.iter_mut().zip(self.simulate(&words)) {
                table.push(word & used_bits);
            }
        }
        tables.iter().map(|blocks| TruthTable::from_blocks(inputs, blocks)).collect()
    }

    /// The truth table of `root` with `leaves` as free variables, or nothing if a path from an
    /// input gets round them.
    pub fn table_over(&self, root: Signal, leaves: &[Signal]) -> Option<TruthTable> {
        let width = 1 << leaves.len().saturating_sub(6);
        let mask = |signal: Signal| u64::from(signal.is_complemented()).wrapping_neg();
        let mut words = vec![0; width];
        let mut starts = FxHashMap::with_capacity_and_hasher(48, Default::default());
        starts.insert(NodeId::CONSTANT, 0);
        for (variable, &leaf) in leaves.iter().enumerate() {
            starts.insert(leaf.node(), words.len());
            words.extend((0..width).map(|block| exhaustive_word(variable, block) ^ mask(leaf)));
        }
        let mut pending = vec![root.node()];
        while let Some(id) = pending.pop() {
            if starts.contains_key(&id) {
                continue;
            }
            let [a, b] = self.node(id).fanins()?;
            let (Some(&x), Some(&y)) = (starts.get(&a.node()), starts.get(&b.node())) else {
                pending.extend([id, a.node(), b.node()]);
                continue;
            };
            starts.insert(id, words.len());
            let is_xor = matches!(self.node(id), Node::Xor(..));
            for block in 0..width {
                let (x, y) = (words[x + block] ^ mask(a), words[y + block] ^ mask(b));
                words.push(if is_xor { x ^ y } else { x & y });
            }
        }
        let used_bits = u64::MAX >> (64 - (1 << leaves.len().min(6)));
        let blocks = words[starts[&root.node()]..][..width].iter();
        let blocks: Vec<u64> = blocks.map(|word| (word ^ mask(root)) & used_bits).collect();
        Some(TruthTable::from_blocks(leaves.len(), &blocks))
    }

    /// Builds the function `table` of `inputs` by Shannon expansion, sharing equal cofactors.
    pub fn table(&mut self, table: &TruthTable, inputs: &[Signal]) -> Signal {
        let mut layer: Vec<Signal> =
            (0..table.num_bits()).map(|vector| Signal::constant(table.value(vector))).collect();
        for &select in &inputs[..table.num_vars()] {
            // One phase stands for both, so that complementary cofactors share their gates too.
            let mut expand = |pair: &[Signal]| {
                let flip = pair[0].is_complemented();
                self.mux(select, pair[1] ^ flip, pair[0] ^ flip) ^ flip
            };
            layer = layer.chunks(2).map(&mut expand).collect();
        }
        layer[0]
    }
}
