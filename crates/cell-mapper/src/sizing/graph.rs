//! A netlist of cells that can be edited, and whose edits can be taken back.

use std::ops::Range;

use techlib::CellNetlist;

use crate::sizes::Sizes;

/// An instance. One that is not in use has no fanins.
#[derive(Clone)]
pub(super) struct Node {
    pub(super) cell: usize,
    pub(super) fanins: Vec<usize>,
    pub(super) nets: Range<usize>,
    pub(super) is_live: bool,
}

#[derive(Clone, Default)]
pub(super) struct Net {
    /// Nothing for an input.
    pub(super) driver: Option<usize>,
    pub(super) sinks: Vec<Sink>,
    /// The first net of its buffer tree, whose value it has or, if it `is_inverted`, lacks.
    pub(super) root: usize,
    pub(super) is_inverted: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sink {
    /// A node and its pin.
    Pin(usize, usize),
    Output(usize),
}

/// What an edit replaced.
pub(super) enum Old {
    Node(usize, Node),
    /// An output and its net.
    Output(usize, usize),
}

pub(super) struct Graph {
    inputs: usize,
    pub(super) nodes: Vec<Node>,
    pub(super) nets: Vec<Net>,
    pub(super) outputs: Vec<usize>,
    /// By root, its nets.
    trees: Vec<Vec<usize>>,
    /// The edits since the last commit, and the number of nodes at that time.
    pub(super) journal: Vec<Old>,
    committed: usize,
}

impl Graph {
    pub(super) fn new(netlist: &CellNetlist, sizes: &Sizes) -> Self {
        let (inputs, count) = (netlist.input_count(), netlist.net_count());
        let mut graph = Self {
            inputs,
            nodes: Vec::new(),
            nets: (0..inputs).map(|root| Net { root, ..Net::default() }).collect(),
            outputs: netlist.outputs().to_vec(),
            trees: (0..count).map(|net| Vec::from_iter((net < inputs).then_some(net))).collect(),
            journal: Vec::new(),
            committed: 0,
        };
        for instance in netlist.instances() {
            let inverts = sizes.inverters.contains(&instance.cell);
            let is_repeater = inverts || sizes.buffers.contains(&instance.cell);
            let source = instance.fanins.first().filter(|_| is_repeater).map(|&it| graph.value(it));
            let value = |net| source.map_or((net, false), |(root, phase)| (root, phase != inverts));
            let values = Vec::from_iter(instance.nets.clone().map(value));
            graph.add(instance.cell, instance.fanins.clone(), &values);
        }
        for (index, &net) in netlist.outputs().iter().enumerate() {
            graph.nets[net].sinks.push(Sink::Output(index));
        }
        graph.commit();
        graph
    }

    pub(super) fn to_netlist(&self) -> CellNetlist {
        let mut netlist = CellNetlist::new(self.inputs);
        let mut images = Vec::from_iter(0..self.nets.len());
        for Node { cell, fanins, nets, .. } in self.order().into_iter().map(|it| &self.nodes[it]) {
            let fanins = fanins.iter().map(|&net| images[net]).collect();
            let new = netlist.add_with_outputs(*cell, fanins, nets.len());
            nets.clone().zip(new).for_each(|(old, new)| images[old] = new);
        }
        self.outputs.iter().for_each(|&net| netlist.add_output(images[net]));
        netlist
    }

    pub(super) fn inputs(&self) -> Range<usize> {
        0..self.inputs
    }

    /// The nodes in use, fanins first.
    pub(super) fn order(&self) -> Vec<usize> {
        let mut order = Vec::from_iter((0..self.nodes.len()).filter(|&it| self.nodes[it].is_live));
        order.sort_by_cached_key(|&node| self.rank(node));
        order
    }

    /// A key that sorts nodes topologically, whatever the edits: its tree, and its depth in that.
    pub(super) fn rank(&self, node: usize) -> (usize, usize) {
        let net = self.nodes[node].nets.start;
        (self.nets[net].root, self.upstream(net).count())
    }

    /// `net`, and the nets of its tree that it comes from.
    pub(super) fn upstream(&self, net: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(net), |&net| {
            let before = *self.nodes[self.nets[net].driver?].fanins.first()?;
            (self.nets[before].root == self.nets[net].root).then_some(before)
        })
    }

    /// The root and the phase of `net`.
    pub(super) fn value(&self, net: usize) -> (usize, bool) {
        (self.nets[net].root, self.nets[net].is_inverted)
    }

    /// The driven nets that have this value.
    pub(super) fn nets_of(&self, value: (usize, bool)) -> impl Iterator<Item = usize> {
        let is_driven = |net: usize| self.nets[net].driver.is_none_or(|it| self.nodes[it].is_live);
        self.trees[value.0]
            .iter()
            .copied()
            .filter(move |&net| self.value(net) == value && is_driven(net))
    }

    /// Adds a node whose outputs have these values, and returns its first net.
    pub(super) fn add(
        &mut self,
        cell: usize,
        fanins: Vec<usize>,
        values: &[(usize, bool)],
    ) -> usize {
        let (node, first) = (self.nodes.len(), self.nets.len());
        for &(root, is_inverted) in values {
            self.trees[root].push(self.nets.len());
            self.nets.push(Net { driver: Some(node), sinks: Vec::new(), root, is_inverted });
        }
        let nets = first..self.nets.len();
        self.nodes.push(Node { cell, fanins: Vec::new(), nets, is_live: false });
        self.replace(node, cell, fanins);
        first
    }

    pub(super) fn replace(&mut self, node: usize, cell: usize, fanins: Vec<usize>) {
        let nets = self.nodes[node].nets.clone();
        let old = self.set(node, Node { cell, fanins, nets, is_live: true });
        self.journal.push(Old::Node(node, old));
    }

    pub(super) fn connect(&mut self, sink: Sink, net: usize) {
        match sink {
            Sink::Pin(node, pin) => {
                let mut fanins = self.nodes[node].fanins.clone();
                fanins[pin] = net;
                self.replace(node, self.nodes[node].cell, fanins);
            }
            Sink::Output(index) => {
                let old = self.set_output(index, net);
                self.journal.push(Old::Output(index, old));
            }
        }
    }

    /// Removes the driver of `net` if nothing reads it, and so on up its tree.
    pub(super) fn prune(&mut self, net: usize) {
        for net in Vec::from_iter(self.upstream(net)) {
            let Some(node) = self.nets[net].driver else { return };
            let Node { cell, nets, .. } = self.nodes[node].clone();
            if nets.clone().all(|net| self.nets[net].sinks.is_empty()) {
                let old = self.set(node, Node { cell, fanins: Vec::new(), nets, is_live: false });
                self.journal.push(Old::Node(node, old));
            }
        }
    }

    pub(super) fn commit(&mut self) {
        self.journal.clear();
        self.committed = self.nodes.len();
    }

    pub(super) fn undo(&mut self) {
        while let Some(old) = self.journal.pop() {
            match old {
                Old::Node(node, old) => _ = self.set(node, old),
                Old::Output(index, net) => _ = self.set_output(index, net),
            }
        }
        if let Some(first) = self.nodes.get(self.committed).map(|node| node.nets.start) {
            self.nets.drain(first..).for_each(|net| _ = self.trees[net.root].pop());
            self.nodes.truncate(self.committed);
        }
    }

    fn set(&mut self, node: usize, new: Node) -> Node {
        let old = std::mem::replace(&mut self.nodes[node], new);
        for pin in 0..old.fanins.len().max(self.nodes[node].fanins.len()) {
            let new = self.nodes[node].fanins.get(pin).copied();
            self.move_sink(Sink::Pin(node, pin), old.fanins.get(pin).copied(), new);
        }
        old
    }

    fn set_output(&mut self, index: usize, net: usize) -> usize {
        let old = std::mem::replace(&mut self.outputs[index], net);
        self.move_sink(Sink::Output(index), Some(old), Some(net));
        old
    }

    fn move_sink(&mut self, sink: Sink, from: Option<usize>, to: Option<usize>) {
        if from != to {
            from.into_iter().for_each(|net| self.nets[net].sinks.retain(|&it| it != sink));
            to.into_iter().for_each(|net| self.nets[net].sinks.push(sink));
        }
    }
}
