//! A driver for each node, the reference counts that price them, and the limits on what they read.

use logic_core::{NodeId, Signal};
use logic_opt::mapping::Netlist;

use super::driver::{Driver, for_each_need};

/// The devices of an inverter.
pub(super) const INVERTER: u32 = 2;

#[derive(Clone)]
pub(super) struct State<'a> {
    pub(super) netlist: &'a Netlist,
    pub(super) levels: &'a [u32],
    /// For each node, the most devices in series that its driver may have.
    series: &'a [u8],
    pub(super) drivers: Vec<Driver>,
    /// For each literal, the uses that the outputs need.
    pub(super) references: Vec<u32>,
    /// For each literal, the drivers that keep to their series only while it comes from an inverter.
    pub(super) restored: Vec<u32>,
    /// For each node, the uses by drivers of its own level. Such a node reads lower levels alone,
    /// which rules out loops.
    peers: Vec<u32>,
    pub(super) cost: u32,
    pending: Vec<Signal>,
}

impl<'a> State<'a> {
    pub(super) fn new(netlist: &'a Netlist, levels: &'a [u32], series: &'a [u8]) -> Self {
        let count = netlist.node_count();
        let mut state = Self {
            netlist,
            levels,
            series,
            drivers: vec![Driver::CELL; count],
            references: vec![0; 2 * count],
            restored: vec![0; 2 * count],
            peers: vec![0; count],
            cost: 0,
            pending: netlist.outputs().to_vec(),
        };
        state.count(1);
        netlist.gates().for_each(|(node, _)| state.constrain(node, 1));
        state
    }

    pub(super) fn in_order(&self) -> Vec<(NodeId, Driver)> {
        let nodes = self.netlist.gates().map(|(node, _)| node).filter(|&node| self.is_live(node));
        let mut order = Vec::from_iter(nodes.map(|node| (node, self.drivers[node.index()])));
        order.sort_by_key(|(node, _)| (self.levels[node.index()], self.peers[node.index()] == 0));
        order
    }

    pub(super) fn is_live(&self, node: NodeId) -> bool {
        self.references[2 * node.index()] + self.references[2 * node.index() + 1] > 0
    }

    pub(super) fn is_from_inverter(&self, literal: Signal) -> bool {
        let node = literal.node();
        node != NodeId::CONSTANT && literal.is_complemented() != self.drivers[node.index()].inverted
    }

    /// Adds `step` to the references of the pending literals, and so of their MFFC.
    fn count(&mut self, step: i32) {
        while let Some(literal) = self.pending.pop() {
            let (node, was_live) = (literal.node(), self.is_live(literal.node()));
            let before = self.references[literal.index()];
            self.references[literal.index()] = before.wrapping_add_signed(step);
            if self.is_from_inverter(literal) && before.min(self.references[literal.index()]) == 0 {
                self.cost = self.cost.wrapping_add_signed(step * INVERTER as i32);
            }
            if was_live != self.is_live(node) {
                self.queue_driver(node, step);
            }
        }
    }

    /// Counts the devices of the driver of `node`, and leaves what it reads pending.
    fn queue_driver(&mut self, node: NodeId, step: i32) {
        let driver = &self.drivers[node.index()];
        let cell = self.netlist.gate(node).filter(|_| driver.count == 0);
        let devices = cell.map_or(driver.count as u32, |gate| gate.cost);
        self.cost = self.cost.wrapping_add_signed(step * devices as i32);
        for_each_need(self.netlist, node, driver, |it, _| self.pending.push(it));
    }

    /// Adds `step` to what the driver of `node` asks of others, be it in use or not.
    fn constrain(&mut self, node: NodeId, step: i32) {
        let driver = self.drivers[node.index()];
        for_each_need(self.netlist, node, &driver, |literal, series| {
            let (is_peer, is_long) =
                (self.is_peer(node, literal), self.is_long(node, literal, series));
            let (peers, restored) =
                (&mut self.peers[literal.node().index()], &mut self.restored[literal.index()]);
            *peers = peers.wrapping_add_signed(step * i32::from(is_peer));
            *restored = restored.wrapping_add_signed(step * i32::from(is_long));
        });
    }

    fn is_peer(&self, node: NodeId, literal: Signal) -> bool {
        self.levels[literal.node().index()] == self.levels[node.index()]
    }

    /// Whether so many devices in `series` after the driver of `literal` are too many for `node`.
    fn is_long(&self, node: NodeId, literal: Signal, series: u8) -> bool {
        let before = self.series[literal.node().index()];
        series > 0 && before.saturating_add(series) > self.series[node.index()]
    }

    /// Whether `node` may read `literal` through so many devices in `series`.
    pub(super) fn may_read(&self, node: NodeId, literal: Signal, series: u8) -> bool {
        let is_short = if self.is_from_inverter(literal) {
            series < self.series[node.index()]
        } else {
            !self.is_long(node, literal, series)
        };
        is_short
            && (!self.is_peer(node, literal)
                || self.peers[node.index()] == 0 && !self.reads_peer(literal.node()))
    }

    fn reads_peer(&self, node: NodeId) -> bool {
        self.drivers[node.index()].devices().iter().flatten().any(|&it| self.is_peer(node, it))
    }

    /// Takes the driver of `node` and its MFFC out of the count.
    pub(super) fn release(&mut self, node: NodeId) {
        self.queue_driver(node, -1);
        self.count(-1);
    }

    /// Puts in `driver`, while the old one is not counted.
    pub(super) fn set(&mut self, node: NodeId, driver: Driver) {
        self.cost -= self.own_inverter(node, self.drivers[node.index()].inverted);
        self.cost += self.own_inverter(node, driver.inverted);
        self.constrain(node, -1);
        self.drivers[node.index()] = driver;
        self.constrain(node, 1);
        self.queue_driver(node, 1);
        self.count(1);
    }

    pub(super) fn own_inverter(&self, node: NodeId, inverted: bool) -> u32 {
        INVERTER * u32::from(self.references[(node.signal() ^ !inverted).index()] > 0)
    }
}
