//! An XAG under change: its gates, their reference counts and their topological order.
//!
//! A node keeps its id and its phase when its gate is replaced, so its fanouts stay as they are.

use logic_core::{Network, NodeId, Signal};

use crate::optimise::Op;
use crate::signature::Table;

/// An AND or XOR, perhaps inverted.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub(super) op: Op,
    pub(super) fanins: [Signal; 2],
    pub(super) inverted: bool,
}

impl Gate {
    /// What the constant and the inputs have in place of a gate.
    const NONE: Self = Self::new(Op::And, [Signal::FALSE; 2]);

    pub(super) const fn new(op: Op, fanins: [Signal; 2]) -> Self {
        Self { op, fanins, inverted: false }
    }

    /// Its output, given the table of each node.
    #[inline]
    pub(super) fn evaluate<'a, const W: usize>(
        &self,
        table_of: impl Fn(usize) -> &'a Table<W>,
    ) -> Table<W> {
        let [a, b] = self.fanins;
        let a = *table_of(a.node().index()) ^ a.is_complemented();
        let b = *table_of(b.node().index()) ^ b.is_complemented();
        (if self.op == Op::And { a & b } else { a ^ b }) ^ self.inverted
    }
}

/// The ids that are kept free, beside a quarter of the gates, so that the network can grow.
const SPARE_NODES: usize = 64;

pub(super) struct Xag {
    /// By node. The number of ids is fixed, and a multiple of 64.
    pub(super) gates: Vec<Gate>,
    pub(super) input_count: usize,
    /// The gates in use, fanins first.
    pub(super) order: Vec<NodeId>,
    /// By node, its place in the order counted from 1, or 0 for an input.
    pub(super) places: Vec<u32>,
    /// By node, the gates and outputs that read it.
    pub(super) references: Vec<u32>,
    /// The inputs and the gates in use, as a set of bits.
    pub(super) live: Vec<u64>,
    pub(super) spare: Vec<NodeId>,
    pub(super) cost: u32,
    pub(super) xor_cost: u32,
    /// The steps of all kinds that were taken on it, each of about a nanosecond.
    pub(super) work: u64,
    outputs: Vec<Signal>,
    pending: Vec<NodeId>,
}

impl Xag {
    /// `network` must be clean.
    pub(super) fn new(network: &Network, xor_cost: u32) -> Self {
        let (input_count, nodes) = (network.inputs().len(), network.nodes().len());
        let ids = (nodes + network.gate_count() / 4 + SPARE_NODES).next_multiple_of(64);
        let gate = |&node| Op::of(node).map_or(Gate::NONE, |(op, fanins)| Gate::new(op, fanins));
        let mut gates = Vec::from_iter(network.nodes().iter().map(gate));
        gates.resize(ids, Gate::NONE);
        let mut xag = Self {
            gates,
            input_count,
            order: Vec::new(),
            places: vec![0; ids],
            references: vec![0; ids],
            live: vec![0; ids / 64],
            spare: (nodes..ids).rev().map(NodeId::new).collect(),
            cost: 0,
            xor_cost,
            work: 0,
            outputs: network.outputs().to_vec(),
            pending: Vec::new(),
        };
        // The extra reference stops every count at the inputs.
        xag.references[..=input_count].fill(1);
        (1..=input_count).for_each(|input| xag.live[input / 64] |= 1 << (input % 64));
        xag.cost = network.outputs().iter().map(|output| xag.count::<true>(output.node())).sum();
        xag.extend_order((input_count + 1..nodes).map(NodeId::new));
        xag
    }

    /// The logic of the outputs, as a clean network.
    pub(super) fn to_network(&self) -> Network {
        let mut network = Network::with_inputs(self.input_count);
        let mut images = Vec::from_iter((0..self.gates.len()).map(|it| NodeId::new(it).signal()));
        for node in &self.order {
            let Gate { op, fanins, inverted } = self.gates[node.index()];
            let fanins = fanins.map(|fanin| fanin.image(&images));
            images[node.index()] = op.build(&mut network, fanins) ^ inverted;
        }
        network.set_outputs(self.outputs.iter().map(|output| output.image(&images)).collect());
        network.cleaned()
    }

    pub(super) fn is_gate(&self, node: NodeId) -> bool {
        node.index() > self.input_count
    }

    fn price(&self, op: Op) -> u32 {
        if op == Op::And { 1 } else { self.xor_cost }
    }

    /// Adds or removes one reference, and returns the cost of the MFFC that comes or goes with it.
    #[inline]
    pub(super) fn count<const ADD: bool>(&mut self, node: NodeId) -> u32 {
        if self.count_one::<ADD>(node) { self.count_gate::<ADD>(node) } else { 0 }
    }

    /// The same for the references of the gate of `node`, with its own cost.
    pub(super) fn count_gate<const ADD: bool>(&mut self, node: NodeId) -> u32 {
        let (mut next, mut cost) = (Some(node), 0);
        while let Some(node) = next {
            let Gate { op, fanins, .. } = self.gates[node.index()];
            cost += self.price(op);
            for fanin in fanins {
                if self.count_one::<ADD>(fanin.node()) {
                    self.pending.push(fanin.node());
                }
            }
            next = self.pending.pop();
        }
        self.work += 8 * u64::from(cost);
        cost
    }

    /// Adds or removes one reference, and returns whether it is the first or was the last.
    #[inline]
    fn count_one<const ADD: bool>(&mut self, node: NodeId) -> bool {
        let references = &mut self.references[node.index()];
        *references = if ADD { *references + 1 } else { *references - 1 };
        *references == u32::from(ADD)
    }

    /// Gives the first node of `fanout` the function of `signal`. The rest is its transitive fanout
    /// in order. `fresh` are new gates in order, on the last spare ids; the last, if any, is `signal`.
    pub(super) fn replace(&mut self, fanout: &[NodeId], fresh: &[NodeId], signal: Signal) {
        let (node, start) = (fanout[0], self.places[fanout[0].index()] as usize - 1);
        self.cost -= self.count_gate::<false>(node);
        let inner = if let Some((last, inner)) = fresh.split_last() {
            self.gates[node.index()] = self.gates[last.index()];
            self.gates[node.index()].inverted = signal.is_complemented();
            self.cost += self.count_gate::<true>(node);
            inner
        } else {
            self.cost += self.count::<true>(signal.node());
            self.references[signal.node().index()] += self.references[node.index()] - 1;
            self.references[node.index()] = 0;
            let image =
                |old: Signal| if old.node() == node { signal ^ old.is_complemented() } else { old };
            for user in &fanout[1..] {
                self.gates[user.index()].fanins = self.gates[user.index()].fanins.map(image);
            }
            self.outputs.iter_mut().for_each(|output| *output = image(*output));
            fresh
        };
        self.spare.truncate(self.spare.len() - inner.len());

        // The fanout goes last, so that any other gate may feed it.
        fanout.iter().for_each(|moved| self.places[moved.index()] = 0);
        let mut kept = 0;
        for place in 0..self.order.len() {
            let gate = self.order[place];
            let stays = place < start || self.places[gate.index()] != 0;
            if self.references[gate.index()] == 0 {
                self.live[gate.index() / 64] &= !(1 << (gate.index() % 64));
                self.spare.push(gate);
                continue;
            }
            self.order[kept] = gate;
            kept += usize::from(stays);
            self.places[gate.index()] = kept as u32;
        }
        self.work += 2 * self.order.len() as u64;
        self.order.truncate(kept);
        self.extend_order(inner.iter().chain(&fanout[usize::from(fresh.is_empty())..]).copied());
    }

    fn extend_order(&mut self, nodes: impl Iterator<Item = NodeId>) {
        for node in nodes {
            self.order.push(node);
            self.places[node.index()] = self.order.len() as u32;
            self.live[node.index() / 64] |= 1 << (node.index() % 64);
        }
    }
}
