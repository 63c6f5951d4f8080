//! Covering with cells that have several outputs.
//!
//! A group gains from its cell only once its users read its roots, and they do so only once that is
//! cheap. So at first every group has its cell for free, and the cover settles around the cells.
//! After that each group takes the match or the single gates that have the least exact area.

use std::ops::Range;
use std::sync::Arc;

use logic_core::{NodeId, Signal};

use super::choose::{Chooser, Measure};
use super::groups::{Group, Groups};
use super::selection::Choice;
use crate::area::Selection;
use crate::mapping::Path;

/// The passes in which the cells are free.
const FREE_PASSES: usize = 2;

impl Chooser<'_, '_> {
    /// Improves a finished cover by the cells of `groups`, annealed as [`Self::anneal`] says.
    pub(super) fn share(&mut self, groups: Groups, unit: f32) {
        let signals = self.arrivals.len() + 2 * groups.all.len();
        self.area.grow(signals);
        self.arrivals.resize(signals, Path::ZERO);
        self.mapping.choices.resize(signals, Choice::Given);
        self.mapping.groups = Arc::new(groups);
        self.cells_are_free = true;
        (0..FREE_PASSES).for_each(|_| self.pass(Measure::ExactArea));
        self.cells_are_free = false;
        self.anneal(unit, 0);
        self.noise = None;
        (0..FREE_PASSES).for_each(|_| self.pass(Measure::ExactArea));
    }

    /// Chooses for all the roots of the group that starts at `node`. Returns whether that, or an
    /// earlier root, has given `node` an output of a cell.
    pub(super) fn choose_cell(&mut self, node: NodeId) -> bool {
        let groups = Arc::clone(&self.mapping.groups);
        if let Ok(place) = groups.all.binary_search_by_key(&node, |group| group.roots[0]) {
            let group = &groups.all[place];
            let (mut cost, mut best) = (0, None);
            for way in [None].into_iter().chain(group.matches.iter().map(Some)) {
                cost += self.implement(group, way);
                let is_barred = self.cells_are_free && way.is_none();
                let rank = (self.negative_slack(group), is_barred, cost as f32 + self.noise());
                if best.is_none_or(|(least, _)| rank < least) {
                    best = Some((rank, way));
                }
            }
            self.implement(group, best.and_then(|(_, way)| way));
        }
        let is_part = |phase| matches!(self.mapping.choice(phase), Choice::Part(_));
        is_part(node.signal()) || is_part(!node.signal())
    }

    /// Gives `group` a match, or single gates. Returns the cost that this adds to the cover.
    fn implement(&mut self, group: &Group, way: Option<&Range<u32>>) -> i64 {
        let Some(way) = way else {
            let noise = self.noise.take();
            let cost = group.roots.iter().map(|&root| self.choose(root, Measure::ExactArea)).sum();
            self.noise = noise;
            return cost;
        };
        let mut cost = 0;
        for place in way.clone() {
            let (signal, gate) = self.mapping.groups.gates[place as usize];
            let (used, freed) = self.dereference(signal.node());
            let arrival = Path::after(&gate, |fanin| self.arrivals[fanin.index()]);
            self.set(signal, Choice::Part(place), arrival);
            self.set(!signal, Choice::Inverter, arrival.inverted(&self.mapping.matches.inverter));
            cost += self.reference(signal.node(), used) - freed;
        }
        if self.cells_are_free && !self.area.is_used(group.instance) {
            self.area.hold(&self.mapping, group.instance);
        }
        cost
    }

    fn negative_slack(&self, group: &Group) -> u32 {
        let phases = group.roots.iter().flat_map(|root| [root.signal(), !root.signal()]);
        let late = |it: Signal| self.arrivals[it.index()].lateness(self.required[it.index()]);
        phases.map(late).fold(0, u32::saturating_add)
    }
}
