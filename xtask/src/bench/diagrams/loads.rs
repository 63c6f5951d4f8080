//! Networks for timing apply, and the one loop that evaluates them in any package.

use anyhow::{Context, Result};
use logic_core::{Network, Node, Signal};

/// What a decision diagram package must offer to be timed.
pub(super) trait Operand: Clone {
    fn not(&self) -> Result<Self>;
    fn and(&self, other: &Self) -> Result<Self>;
    fn xor(&self, other: &Self) -> Result<Self>;
}

/// The outputs of `network`, gate by gate. Each result is dropped after its last use.
pub(super) fn evaluate<F: Operand>(network: &Network, inputs: &[F], zero: &F) -> Result<Vec<F>> {
    let mut uses = vec![0; network.nodes().len()];
    let fanins = network.nodes().iter().filter_map(|node| node.fanins()).flatten();
    for signal in fanins.chain(network.outputs().iter().copied()) {
        uses[signal.node().index()] += 1;
    }
    let mut take = |values: &mut Vec<Option<F>>, signal: Signal| {
        let index = signal.node().index();
        uses[index] -= 1;
        let value = if uses[index] == 0 { values[index].take() } else { values[index].clone() };
        let value = value.context("a value was dropped too early")?;
        if signal.is_complemented() { value.not() } else { Ok(value) }
    };
    let mut values = Vec::new();
    for &node in network.nodes() {
        let value = match node {
            Node::Constant => zero.clone(),
            Node::Input(index) => inputs[index as usize].clone(),
            Node::And(a, b) => take(&mut values, a)?.and(&take(&mut values, b)?)?,
            Node::Xor(a, b) => take(&mut values, a)?.xor(&take(&mut values, b)?)?,
        };
        values.push(Some(value));
    }
    network.outputs().iter().map(|&output| take(&mut values, output)).collect()
}

/// Whether a board of `n` by `n` squares holds a queen in each row, and none attacks another.
pub(super) fn queens(n: usize) -> Network {
    let mut network = Network::with_inputs(n * n);
    let attacks = |a: usize, b: usize| {
        let (rows, columns) = ((a / n).abs_diff(b / n), (a % n).abs_diff(b % n));
        a != b && (rows == 0 || columns == 0 || rows == columns)
    };
    let mut board = Signal::TRUE;
    for row in 0..n {
        let mut placed = Signal::FALSE;
        for square in row * n..(row + 1) * n {
            let others = (0..n * n).filter(|&other| attacks(square, other));
            let empty: Vec<_> = others.map(|other| !network.input(other)).collect();
            let safe = network.and_all(empty);
            let queen = network.and(network.input(square), safe);
            placed = network.or(placed, queen);
        }
        board = network.and(board, placed);
    }
    network.add_output(board);
    network
}
