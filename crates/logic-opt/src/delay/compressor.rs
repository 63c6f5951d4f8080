//! Compressor trees for sums of many bits, such as an array multiplier or a chain of adders.
//!
//! In each column, the three earliest bits go through a full adder until two are left. The two rows
//! then meet in one ripple-carry adder, which [prefix trees](super::prefix) can shorten in turn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use logic_core::{Network, Signal};

use super::adders::{Sum, sums};
use super::levelled::Levelled;
use crate::optimise::Op;

/// The most sums that are rebuilt, the largest first. Each takes a pass over the network.
const MOST_SUMS: usize = 32;

/// `network` with its sums of more than two operands as compressor trees, if it has any. The gain
/// in depth comes once the last adder is [restructured](crate::restructure) too.
///
/// ```
/// let array = logic_core::generate::multiplier(8);
/// let tree = logic_opt::compress_sums(array.network()).expect("a sum of eight rows");
/// assert_eq!(tree.truth_tables(), array.network().truth_tables());
/// ```
#[doc(alias("compressor tree", "Wallace tree", "Dadda tree", "carry-save adder"))]
pub fn compress_sums(network: &Network) -> Option<Network> {
    let mut sums = sums(network);
    sums.sort_by_cached_key(|sum| Reverse(sum.operands.iter().map(Vec::len).sum::<usize>()));
    sums.truncate(MOST_SUMS);
    let mut current = None;
    while let Some(sum) = sums.pop() {
        if let Some((next, images)) = rebuilt(current.as_ref().unwrap_or(network), &sum) {
            let ports =
                sums.iter_mut().flat_map(|it| it.operands.iter_mut().chain([&mut it.results]));
            ports.flatten().for_each(|signal| *signal = signal.image(&images));
            current = Some(next);
        }
    }
    current.map(|found| found.cleaned())
}

/// `network` with a tree for `sum`, and the image of each node; unless an operand needs a result.
fn rebuilt(network: &Network, sum: &Sum) -> Option<(Network, Vec<Signal>)> {
    let (mut built, mut images) = Levelled::like(network);
    let mut is_later = vec![false; images.len()];
    sum.results.iter().for_each(|result| is_later[result.node().index()] = true);
    let mut later = Vec::new();
    for (index, &node) in network.nodes().iter().enumerate() {
        let Some((op, fanins)) = Op::of(node).filter(|_| !is_later[index]) else { continue };
        is_later[index] = fanins.iter().any(|fanin| is_later[fanin.node().index()]);
        if is_later[index] {
            later.push((index, op, fanins));
        } else {
            images[index] = built.add(op, fanins.map(|fanin| fanin.image(&images)));
        }
    }
    if sum.operands.iter().flatten().any(|operand| is_later[operand.node().index()]) {
        return None;
    }
    let (mut carries, mut ripple) = (Vec::new(), Signal::FALSE);
    for (column, result) in sum.operands.iter().zip(&sum.results) {
        let bits = column.iter().map(|bit| bit.image(&images)).chain(std::mem::take(&mut carries));
        let ([a, b], digit);
        [a, b] = compress(Vec::from_iter(bits), &mut carries, &mut built);
        [digit, ripple] = full_adder([a, b, ripple], &mut built);
        images[result.node().index()] = digit ^ result.is_complemented();
    }
    for (index, op, fanins) in later {
        images[index] = built.add(op, fanins.map(|fanin| fanin.image(&images)));
    }
    Some((built.with_outputs(network, &images), images))
}

/// Reduces a column to two bits, and appends what it carries to the next.
fn compress(bits: Vec<Signal>, carries: &mut Vec<Signal>, built: &mut Levelled) -> [Signal; 2] {
    let mut queue = BinaryHeap::from_iter(bits.iter().map(|&bit| Reverse((built.level(bit), bit))));
    // An odd column starts with a half adder, which is where it delays least.
    if bits.len() % 2 == 1 {
        queue.push(Reverse((0, Signal::FALSE)));
    }
    let earliest =
        |queue: &mut BinaryHeap<_>| queue.pop().map_or(Signal::FALSE, |Reverse((_, bit))| bit);
    while queue.len() > 2 {
        let [sum, carry] = full_adder([(); 3].map(|()| earliest(&mut queue)), built);
        queue.push(Reverse((built.level(sum), sum)));
        carries.push(carry);
    }
    [(); 2].map(|()| earliest(&mut queue))
}

/// The sum and the carry. The last input passes through one XOR, and the others through two.
fn full_adder([a, b, last]: [Signal; 3], built: &mut Levelled) -> [Signal; 2] {
    let (differ, generated) = (built.add(Op::Xor, [a, b]), built.add(Op::And, [a, b]));
    let propagated = built.add(Op::And, [differ, last]);
    [built.add(Op::Xor, [differ, last]), !built.add(Op::And, [!generated, !propagated])]
}
