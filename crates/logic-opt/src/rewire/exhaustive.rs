//! Checks a move under every input vector.

use logic_core::{NodeId, Rng, Signal, exhaustive_word};

use super::fanout::Fanout;
use super::sample::Assignment;
use super::xag::Xag;
use crate::signature::Table;

/// The words of a block. A block in which the gate keeps its values needs no further simulation.
const WORDS: usize = 16;
type Block = Table<WORDS>;
/// The work of evaluating one gate on one block.
const BLOCK_WORK: u64 = 16;

/// The truth table of every node.
pub(super) struct Exhaustive {
    /// By block, then by node.
    blocks: Vec<Vec<Block>>,
    /// What the present move has overwritten: in which block, of which node.
    undo: Vec<(usize, usize, Block)>,
    is_changed: Vec<bool>,
}

impl Exhaustive {
    pub(super) fn new(xag: &Xag) -> Self {
        let simulated = |block: usize| {
            let mut tables = vec![Block::ZERO; xag.gates.len()];
            for (input, table) in tables[1..=xag.input_count].iter_mut().enumerate() {
                *table =
                    Table(std::array::from_fn(|it| exhaustive_word(input, block * WORDS + it)));
            }
            for node in &xag.order {
                tables[node.index()] = xag.gates[node.index()].evaluate(|fanin| &tables[fanin]);
            }
            tables
        };
        let blocks = (0..(1usize << xag.input_count).div_ceil(Block::VECTORS)).map(simulated);
        Self {
            blocks: blocks.collect(),
            undo: Vec::new(),
            is_changed: vec![false; xag.gates.len()],
        }
    }

    /// A vector under which a root changes if `signal`, from the gates `fresh`, replaces the gate.
    /// If there is none, the tables are left as they are after that move.
    pub(super) fn counterexample(
        &mut self,
        xag: &mut Xag,
        fanout: &Fanout,
        (fresh, signal): (&[NodeId], Signal),
        rng: &mut Rng,
    ) -> Option<Assignment> {
        self.undo.clear();
        let (start, count) = (rng.below(self.blocks.len()), self.blocks.len());
        let vector = (start..count).chain(0..start).find_map(|block| {
            let errors = self.update(xag, fanout, (fresh, signal), block);
            Some(block * Block::VECTORS + errors.one_from(rng.below(Block::VECTORS))?)
        })?;
        self.undo.drain(..).for_each(|(block, node, table)| self.blocks[block][node] = table);
        Some((0..xag.input_count).map(|it| (NodeId::new(1 + it), vector >> it & 1 == 1)).collect())
    }

    /// Makes the move in one block, and returns the vectors of it under which a root changes.
    fn update(
        &mut self,
        xag: &mut Xag,
        Fanout { window, roots, .. }: &Fanout,
        (fresh, signal): (&[NodeId], Signal),
        block: usize,
    ) -> Block {
        let (tables, first) = (&mut self.blocks[block], self.undo.len());
        for node in fresh {
            tables[node.index()] = xag.gates[node.index()].evaluate(|fanin| &tables[fanin]);
        }
        let (mut errors, mut evaluated) = (Block::ZERO, fresh.len() as u64);
        for (place, node) in window.iter().enumerate() {
            let gate = &xag.gates[node.index()];
            let table = if place == 0 {
                tables[signal.node().index()] ^ signal.is_complemented()
            } else if gate.fanins.iter().any(|fanin| self.is_changed[fanin.node().index()]) {
                gate.evaluate(|fanin| &tables[fanin])
            } else {
                continue;
            };
            evaluated += 2;
            let changes = table ^ tables[node.index()];
            if changes.is_zero() {
                if place == 0 {
                    break;
                }
            } else if roots.contains(node) {
                errors = changes;
                break;
            } else {
                self.undo.push((block, node.index(), tables[node.index()]));
                (tables[node.index()], self.is_changed[node.index()]) = (table, true);
            }
        }
        self.undo[first..].iter().for_each(|&(_, node, _)| self.is_changed[node] = false);
        xag.work += BLOCK_WORK * evaluated;
        errors
    }
}
