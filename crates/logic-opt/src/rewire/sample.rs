//! The value of every node under a sample of input vectors, stored both by node and by vector.
//!
//! Simulation reads the table of a node. A search for divisors reads the row of a vector, which tests
//! 64 nodes in one step.

use logic_core::{NodeId, Rng};

use super::xag::Xag;
use crate::optimise::Op;
use crate::signature::{Table, ones};

/// Values for some of the inputs, by their nodes.
pub(super) type Assignment = Vec<(NodeId, bool)>;

pub(super) struct Sample<const W: usize> {
    /// By node.
    pub(super) tables: Vec<Table<W>>,
    rows: Vec<u64>,
    row_words: usize,
    /// The vector that the next counterexample replaces.
    oldest: usize,
    values: Vec<u8>,
}

impl<const W: usize> Sample<W> {
    pub(super) fn new(xag: &Xag, inputs: &[Table<W>], rng: &mut Rng) -> Self {
        let (ids, row_words) = (xag.gates.len(), xag.live.len());
        let mut sample = Self {
            tables: vec![Table::ZERO; ids],
            rows: vec![0; Table::<W>::VECTORS * row_words],
            row_words,
            oldest: rng.below(Table::<W>::VECTORS),
            values: vec![0; ids],
        };
        for (node, &table) in (1..).zip(inputs) {
            sample.set(NodeId::new(node), table);
        }
        sample.simulate(xag, &xag.order);
        sample
    }

    /// The value of each node under `vector`, as a set of bits.
    #[inline]
    pub(super) fn row(&self, vector: usize) -> &[u64] {
        &self.rows[vector * self.row_words..][..self.row_words]
    }

    /// Evaluates `gates` again, in order, and returns the work done.
    pub(super) fn simulate(&mut self, xag: &Xag, gates: &[NodeId]) -> u64 {
        let each = gates.iter().map(|&node| {
            let table = xag.gates[node.index()].evaluate(|fanin| &self.tables[fanin]);
            2 * W as u64 + self.set(node, table)
        });
        each.sum()
    }

    fn set(&mut self, node: NodeId, table: Table<W>) -> u64 {
        let (changes, mut work) = (table ^ self.tables[node.index()], 0);
        self.tables[node.index()] = table;
        for (word, &changes) in changes.0.iter().enumerate() {
            for vector in ones(changes).map(|bit| 64 * word + bit) {
                self.rows[vector * self.row_words + node.index() / 64] ^= 1 << (node.index() % 64);
                work += 2;
            }
        }
        work
    }

    /// Writes `example` over the oldest vector. The other inputs keep their values, so that a vector
    /// comes to hold several counterexamples.
    pub(super) fn plant(&mut self, xag: &mut Xag, example: &Assignment) {
        self.oldest = (self.oldest + 1) % Table::<W>::VECTORS;
        let (vector, values) = (self.oldest, &mut self.values[..]);
        let row = &mut self.rows[vector * self.row_words..][..self.row_words];
        for input in 1..=xag.input_count {
            values[input] = (row[input / 64] >> (input % 64) & 1) as u8;
        }
        example.iter().for_each(|&(input, value)| values[input.index()] = value.into());
        for node in &xag.order {
            let gate = &xag.gates[node.index()];
            let [a, b] =
                gate.fanins.map(|it| values[it.node().index()] ^ u8::from(it.is_complemented()));
            // The sum of two bits has their AND above their XOR.
            let value = (a + b) >> u8::from(gate.op == Op::And) & 1;
            values[node.index()] = value ^ u8::from(gate.inverted);
        }
        for (index, (word, values)) in row.iter_mut().zip(values.chunks_exact(64)).enumerate() {
            let packed = values.iter().rev().fold(0, |bits, &value| bits << 1 | u64::from(value));
            let changes = (packed ^ *word) & xag.live[index];
            *word ^= changes;
            for bit in ones(changes) {
                self.tables[64 * index + bit].0[vector / 64] ^= 1 << (vector % 64);
            }
        }
        xag.work += 4 * xag.gates.len() as u64;
    }
}
