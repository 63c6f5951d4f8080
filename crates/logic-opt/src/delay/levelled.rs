//! A network that knows the level of each node while it is built.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use logic_core::{Network, Node, Signal};

use crate::optimise::Op;

/// The levels of an XOR: those of its sum of products.
pub(super) const XOR_LEVELS: u32 = 2;

pub(super) struct Levelled {
    network: Network,
    levels: Vec<u32>,
}

impl Levelled {
    /// The inputs of `source`, and an image for each of its nodes that is right for those.
    pub(super) fn like(source: &Network) -> (Self, Vec<Signal>) {
        let network = Network::with_inputs(source.inputs().len());
        let image = |node: &Node| match *node {
            Node::Input(index) => network.input(index as usize),
            _ => Signal::FALSE,
        };
        let images = source.nodes().iter().map(image).collect();
        (Self { levels: vec![0; network.nodes().len()], network }, images)
    }

    pub(super) fn level(&self, signal: Signal) -> u32 {
        self.levels[signal.node().index()]
    }

    pub(super) fn add(&mut self, op: Op, fanins: [Signal; 2]) -> Signal {
        let signal = op.build(&mut self.network, fanins);
        if signal.node().index() == self.levels.len() {
            self.levels.push(level_of(self.network.node(signal.node()), &self.levels));
        }
        signal
    }

    /// A tree of `operands` in which the earliest are joined first.
    pub(super) fn tree(&mut self, op: Op, operands: &[Signal]) -> Signal {
        let entry = |this: &Self, signal| Reverse((this.level(signal), signal));
        let mut queue = BinaryHeap::from_iter(operands.iter().map(|&it| entry(self, it)));
        let mut joined = Signal::constant(op == Op::And);
        while let Some(Reverse((_, first))) = queue.pop() {
            joined = first;
            if let Some(Reverse((_, second))) = queue.pop() {
                let gate = self.add(op, [first, second]);
                queue.push(entry(self, gate));
            }
        }
        joined
    }

    /// The network with the images of the outputs of `source`.
    pub(super) fn with_outputs(mut self, source: &Network, images: &[Signal]) -> Network {
        self.network.set_outputs(source.outputs().iter().map(|it| it.image(images)).collect());
        self.network
    }
}

pub(super) fn levels(network: &Network) -> Vec<u32> {
    let mut levels = Vec::with_capacity(network.nodes().len());
    network.nodes().iter().for_each(|&node| levels.push(level_of(node, &levels)));
    levels
}

/// The most levels on a path to an output.
pub(crate) fn depth(network: &Network) -> u32 {
    let levels = levels(network);
    network.outputs().iter().map(|output| levels[output.node().index()]).max().unwrap_or(0)
}

fn level_of(node: Node, levels: &[u32]) -> u32 {
    Op::of(node).map_or(0, |(op, [a, b])| {
        let own = if op == Op::Xor { XOR_LEVELS } else { 1 };
        own + levels[a.node().index()].max(levels[b.node().index()])
    })
}
