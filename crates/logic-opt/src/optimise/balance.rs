//! Balancing: each largest tree of one kind of gate is rebuilt by joining its earliest operands
//! first, with a preference for gates that exist already.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use logic_core::{Network, NodeId, Signal};

use super::graph::{Graph, Op};

/// The most operands that are searched for a gate to share.
const PARTNERS: usize = 8;

/// With `keep_depth`, sharing never costs a level. `network` must be clean.
pub(super) fn balance(network: &Network, keep_depth: bool) -> Network {
    let inner = inner_gates(network);
    let mut graph = Graph::with_inputs(network.inputs().len());
    let mut images: Vec<Signal> = (0..inner.len()).map(|n| NodeId::new(n).signal()).collect();
    for (index, &node) in network.nodes().iter().enumerate() {
        let Some((op, fanins)) = Op::of(node).filter(|_| !inner[index]) else { continue };
        let (mut pending, mut operands) = (fanins.to_vec(), Vec::new());
        while let Some(signal) = pending.pop() {
            match network.node(signal.node()).fanins() {
                Some(fanins) if inner[signal.node().index()] => pending.extend(fanins),
                _ => operands.push(signal.image(&images)),
            }
        }
        images[index] = join(&mut graph, op, operands, keep_depth);
    }
    network.outputs().iter().for_each(|output| graph.add_output(output.image(&images)));
    graph.to_network()
}

/// Per node, whether its only reader is a gate of its kind that reads it uncomplemented.
fn inner_gates(network: &Network) -> Vec<bool> {
    let mut readers = vec![0_u32; network.nodes().len()];
    network.outputs().iter().for_each(|output| readers[output.node().index()] = 2);
    for (op, fanins) in network.nodes().iter().filter_map(|&node| Op::of(node)) {
        for fanin in fanins {
            let alike = Op::of(network.node(fanin.node())).is_some_and(|gate| gate.0 == op);
            readers[fanin.node().index()] += if alike && !fanin.is_complemented() { 1 } else { 2 };
        }
    }
    readers.into_iter().map(|count| count == 1).collect()
}

fn join(graph: &mut Graph, op: Op, mut operands: Vec<Signal>, keep_depth: bool) -> Signal {
    // Two operands on one node fold away.
    operands.sort_unstable();
    let mut distinct: Vec<Signal> = Vec::with_capacity(operands.len());
    for operand in operands {
        let twin = distinct.pop_if(|last| last.node() == operand.node());
        distinct.push(twin.map_or(operand, |twin| graph.add(op, [twin, operand])));
    }
    let entry = |graph: &Graph, signal: Signal| Reverse((graph.level(signal.node()), signal));
    let mut queue: BinaryHeap<_> = distinct.into_iter().map(|s| entry(graph, s)).collect();
    let mut partners = Vec::new();
    loop {
        let Reverse((_, first)) = queue.pop().expect("a tree has operands");
        let Some(&Reverse((level, _))) = queue.peek() else { return first };
        while partners.len() < PARTNERS
            && queue.peek().is_some_and(|p| !keep_depth || p.0.0 == level)
        {
            partners.extend(queue.pop());
        }
        let shared = partners.iter().position(|p| graph.find(op, [first, p.0.1]).is_some());
        let Reverse((_, second)) = partners.remove(shared.unwrap_or(0));
        queue.extend(partners.drain(..));
        let gate = graph.add(op, [first, second]);
        queue.push(entry(graph, gate));
    }
}
