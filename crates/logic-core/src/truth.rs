//! Conversions between networks and truth tables.

use crate::{Network, Signal, exhaustive_word};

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
