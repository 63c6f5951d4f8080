//! A driver for each node, with the moves between drivers and the counts that price them.

use logic_core::{NodeId, Rng, Signal};
use logic_opt::mapping::{Gate, Netlist};

use super::window::Window;

/// The devices of an inverter.
const INVERTER: u32 = 2;
/// A node that needs more devices is better off with a cell.
const MOST_DEVICES: usize = 6;
/// One move in so many tries the cell, the other phase, or a cover that is blind to inverters.
const CELL_ODDS: usize = 8;
const FLIP_ODDS: usize = 3;
const BLIND_ODDS: usize = 3;
/// How often each neighbour may move to make up for a kick.
const REPAIRS: usize = 2;

/// What drives a node: its cell, or else devices.
#[derive(Clone, Copy)]
pub(in crate::cells) struct Driver {
    /// Whether the devices give the node's complement.
    pub(in crate::cells) inverted: bool,
    count: usize,
    devices: [[Signal; 3]; MOST_DEVICES],
}

impl Driver {
    pub(in crate::cells) const CELL: Self =
        Self { inverted: false, count: 0, devices: [[Signal::FALSE; 3]; MOST_DEVICES] };

    /// The two gates and the source of each device. There are none for the cell.
    pub(in crate::cells) fn devices(&self) -> &[[Signal; 3]] {
        &self.devices[..self.count]
    }
}

/// The literals that a cell reads, and whether each is a source of its devices.
pub(super) fn cell_needs(gate: &Gate) -> impl Iterator<Item = (Signal, bool)> {
    gate.fanins().iter().enumerate().flat_map(move |(pin, &fanin)| {
        let is_source = move |phase: usize| gate.channels >> (2 * pin + phase) & 1 == 1;
        let dual = (gate.dual >> pin & 1 == 1).then(|| (!fanin, is_source(1)));
        [(fanin, is_source(0))].into_iter().chain(dual)
    })
}

#[derive(Clone)]
pub(super) struct State<'a> {
    netlist: &'a Netlist,
    levels: &'a [u32],
    series: &'a [u8],
    drivers: Vec<Driver>,
    /// For each literal, the uses that the outputs need.
    references: Vec<u32>,
    /// For each literal, the drivers that keep to their series only while it comes from an inverter.
    restored: Vec<u32>,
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

    fn is_live(&self, node: NodeId) -> bool {
        self.references[2 * node.index()] + self.references[2 * node.index() + 1] > 0
    }

    fn is_from_inverter(&self, literal: Signal) -> bool {
        let node = literal.node();
        node != NodeId::CONSTANT && literal.is_complemented() != self.drivers[node.index()].inverted
    }

    /// Calls `visit` with each literal that `driver` reads for `node`, and the devices that it puts in
    /// series after that.
    fn for_each_need(
        netlist: &Netlist,
        node: NodeId,
        driver: &Driver,
        mut visit: impl FnMut(Signal, u8),
    ) {
        match netlist.gate(node).filter(|_| driver.count == 0) {
            Some(gate) => cell_needs(gate)
                .for_each(|(it, is_source)| visit(it, gate.series * u8::from(is_source))),
            None => driver
                .devices()
                .iter()
                .flat_map(|it| it.iter().zip([0, 0, 1]))
                .for_each(|(&it, series)| visit(it, series)),
        }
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
        Self::for_each_need(self.netlist, node, driver, |it, _| self.pending.push(it));
    }

    /// Adds `step` to what the driver of `node` asks of others, be it in use or not.
    fn constrain(&mut self, node: NodeId, step: i32) {
        let driver = self.drivers[node.index()];
        Self::for_each_need(self.netlist, node, &driver, |literal, series| {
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

    fn may_read(&self, node: NodeId, literal: Signal, series: u8) -> bool {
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

    /// Moves `node` even if that costs an inverter, and lets its neighbours follow. All is taken back if
    /// the whole adds more than `tolerance`.
    pub(super) fn kick(&mut self, node: NodeId, windows: &[Window], tolerance: u32, rng: &mut Rng) {
        let (limit, window) = (self.cost + tolerance, &windows[node.index()]);
        let Some(old) = self.try_move(node, window, limit + INVERTER, rng) else { return };
        let mut undo = vec![(node, old)];
        for &next in window.neighbours.iter().cycle().take(REPAIRS * window.neighbours.len()) {
            if self.cost <= limit {
                return;
            }
            undo.extend(
                self.try_move(next, &windows[next.index()], self.cost, rng).map(|old| (next, old)),
            );
        }
        if self.cost > limit {
            for (node, old) in undo.into_iter().rev() {
                self.release(node);
                self.set(node, old);
            }
        }
    }

    /// Gives `node` a new driver and returns the old one, if the cost then stays within `limit`.
    fn try_move(
        &mut self,
        node: NodeId,
        window: &Window,
        limit: u32,
        rng: &mut Rng,
    ) -> Option<Driver> {
        let old = self.drivers[node.index()];
        let tries_cell = old.count > 0 && rng.below(CELL_ODDS) == 0;
        let inverted = !tries_cell && old.inverted ^ (rng.below(FLIP_ODDS) == 0);
        if !self.is_live(node) || self.restored[(node.signal() ^ inverted).index()] > 0 {
            return None;
        }
        self.release(node);
        let new = if tries_cell {
            self.cell(node)
        } else {
            self.cover(node, inverted, window, limit, rng)
        };
        if let Some(new) = new {
            self.set(node, new);
            if self.cost <= limit {
                return Some(old);
            }
            self.release(node);
        }
        self.set(node, old);
        None
    }

    /// Takes the driver of `node` and its MFFC out of the count.
    fn release(&mut self, node: NodeId) {
        self.queue_driver(node, -1);
        self.count(-1);
    }

    /// Puts in `driver`, while the old one is not counted.
    fn set(&mut self, node: NodeId, driver: Driver) {
        self.cost -= self.own_inverter(node, self.drivers[node.index()].inverted);
        self.cost += self.own_inverter(node, driver.inverted);
        self.constrain(node, -1);
        self.drivers[node.index()] = driver;
        self.constrain(node, 1);
        self.queue_driver(node, 1);
        self.count(1);
    }

    fn own_inverter(&self, node: NodeId, inverted: bool) -> u32 {
        INVERTER * u32::from(self.references[(node.signal() ^ !inverted).index()] > 0)
    }

    fn cell(&self, node: NodeId) -> Option<Driver> {
        let (driver, mut is_allowed) = (Driver::CELL, true);
        Self::for_each_need(self.netlist, node, &driver, |literal, series| {
            is_allowed &= self.may_read(node, literal, series);
        });
        is_allowed.then_some(driver)
    }

    /// Greedy set cover of all rows, if it finds one that may keep the cost within `limit`.
    fn cover(
        &self,
        node: NodeId,
        inverted: bool,
        window: &Window,
        limit: u32,
        rng: &mut Rng,
    ) -> Option<Driver> {
        let own = self.own_inverter(node, self.drivers[node.index()].inverted);
        let mut left = (limit + own).checked_sub(self.cost + self.own_inverter(node, inverted))?;
        // A node out of use counts as an inverter here. Its true price shows once it is put in.
        let (mut prices, mut gates, mut sources) = ([0; u32::BITS as usize], 0u32, 0u32);
        for (place, &literal) in window.literals.iter().enumerate() {
            let is_new = self.is_from_inverter(literal) && self.references[literal.index()] == 0;
            let is_dead = !self.is_live(literal.node()) && self.levels[literal.node().index()] > 0;
            prices[place] = INVERTER * (u32::from(is_new) + u32::from(is_dead));
            gates |= u32::from(self.may_read(node, literal, 0)) << place;
            sources |= u32::from(self.may_read(node, literal, 1)) << place;
        }
        if rng.below(BLIND_ODDS) == 0 {
            prices.fill(0);
        }
        let (mut driver, mut open) = (Driver { inverted, ..Driver::CELL }, u64::MAX);
        while open != 0 {
            let turn = rng.below(64) as u32;
            let row = 1 << ((open.rotate_right(turn).trailing_zeros() + turn) % 64);
            let (mut best, mut best_merit) = (None, 0);
            for device in
                window.devices[usize::from(inverted)].iter().filter(|it| it.rows & row != 0)
            {
                let [first, second] = device.gates.map(usize::from);
                let allowed = (0..window.literals.len())
                    .filter(|it| (device.sources & sources) >> it & 1 == 1);
                let extra = |source: usize| {
                    if source == first || source == second { 0 } else { prices[source] }
                };
                let Some(source) = allowed.min_by_key(|&it| extra(it)) else { continue };
                let price = 1 + prices[first] + prices[second] + extra(source);
                // A random weight from 1 to 4 makes repeated moves try different covers.
                let merit =
                    (device.rows & open).count_ones() * (256 + rng.below(768) as u32) / price;
                if gates >> first & gates >> second & 1 == 1 && price <= left && merit > best_merit
                {
                    (best, best_merit) =
                        (Some(([first, second, source], device.rows, price)), merit);
                }
            }
            let (places, rows, price) = best?;
            *driver.devices.get_mut(driver.count)? = places.map(|place| window.literals[place]);
            places.into_iter().for_each(|place| prices[place] = 0);
            (driver.count, open, left) = (driver.count + 1, open & !rows, left - price);
        }
        Some(driver)
    }
}
