//! The moves: a new driver for one node, and a kick that its neighbours make up for.

use logic_core::{NodeId, Rng};

use super::driver::{Driver, for_each_need};
use super::state::{INVERTER, State};
use super::window::Window;

/// One move in so many tries the cell, the other phase, or a cover that is blind to inverters.
const CELL_ODDS: usize = 8;
const FLIP_ODDS: usize = 3;
const BLIND_ODDS: usize = 3;
/// How often each neighbour may move to make up for a kick.
const REPAIRS: usize = 2;

impl State<'_> {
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

    fn cell(&self, node: NodeId) -> Option<Driver> {
        let (driver, mut is_allowed) = (Driver::CELL, true);
        for_each_need(self.netlist, node, &driver, |literal, series| {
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
