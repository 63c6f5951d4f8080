//! What a new function for the gate would cost, and whether it is the best so far.

use logic_core::{NodeId, Rng, Signal};

use super::{Candidate, Mover, State};
use crate::mapping::catalogue::bound;
use crate::mapping::{Partial, Path};

/// The most that chance adds to the rank of a candidate, in small gates.
const NOISE: f32 = 1.8;

impl<const W: usize> Mover<'_, '_, W> {
    /// Considers the ways to build `function` of the leaves.
    pub(super) fn price(&mut self, state: &State<W>, function: Partial, paid: u32, rng: &mut Rng) {
        let mut prices = [0; 16];
        for (literal, price) in prices.iter_mut().enumerate().take(2 * self.leaves.len()) {
            *price = state.inverter_price(self.leaves[literal / 2].signal() ^ (literal % 2 == 1));
        }
        let used = self.target.used;
        if let [leaf] = self.leaves[..] {
            let inverted = function.on == 1;
            let phases = [0, 1].map(|phase| phase ^ usize::from(inverted));
            let cost = paid
                + (0..2)
                    .filter(|&phase| used[phase])
                    .map(|phase| prices[phases[phase]])
                    .sum::<u32>();
            let arrivals = || phases.map(|phase| state.arrivals[leaf.signal().index() + phase]);
            return self.consider(state, cost, None, inverted, state.is_timed.then(arrivals), rng);
        }
        self.work += 16;
        // A late gate may pay more than the limit to be on time.
        let limit = self.target.limit + self.late_price(self.target.lateness);
        for index in self.catalogue.find(function) {
            let entry = self.catalogue.entries[index];
            if (paid + entry.cost) as f32 > limit {
                break;
            }
            let behind = u32::from(used[usize::from(!entry.inverted)]) * state.inverter.cost;
            let cost = entry.price(paid + entry.cost + behind, &prices);
            if cost as f32 > limit
                || self.target.lateness == 0
                    && self.best.is_some_and(|best| cost as f32 > best.rank)
            {
                continue;
            }
            let arrivals = state.is_timed.then(|| {
                let arrival_of =
                    |fanin| state.arrivals[bound(fanin, &self.leaves, Signal::FALSE).index()];
                let own =
                    Path::through(&self.catalogue.realisations[index], &state.inverter, arrival_of);
                if entry.inverted {
                    [own.inverted(&state.inverter), own]
                } else {
                    [own, own.inverted(&state.inverter)]
                }
            });
            self.consider(state, cost, Some(index), entry.inverted, arrivals, rng);
        }
    }

    fn consider(
        &mut self,
        state: &State<W>,
        cost: u32,
        entry: Option<usize>,
        inverted: bool,
        arrivals: Option<[Path; 2]>,
        rng: &mut Rng,
    ) {
        if arrivals.is_some_and(|[high, low]| high.max(low).lateness(state.part.ceiling) > 0) {
            return;
        }
        let lateness = arrivals.map_or(0, |arrivals| self.lateness(state, arrivals));
        let energy =
            cost as f32 + self.late_price(lateness) - self.late_price(self.target.lateness);
        let rank = energy + NOISE * self.unit * rng.unit() as f32;
        let is_better = lateness <= self.target.lateness
            && energy <= self.target.limit
            && self.best.is_none_or(|best| rank < best.rank);
        if is_better && !entry.is_some_and(|entry| self.is_present(state, entry)) {
            let leaves = std::array::from_fn(|index| {
                self.leaves.get(index).copied().unwrap_or(NodeId::CONSTANT)
            });
            self.best =
                Some(Candidate { rank, leaves, leaf_count: self.leaves.len(), entry, inverted });
        }
    }

    /// Whether an entry is the gate that is there, up to the order of its pins.
    fn is_present(&self, state: &State<W>, entry: usize) -> bool {
        let (new, slot) =
            (&self.catalogue.realisations[entry], &state.slots[self.target.node.index()]);
        slot.gate.is_some_and(|old| {
            let is_old =
                |&fanin: &Signal| old.fanins().contains(&bound(fanin, &self.leaves, Signal::FALSE));
            new.inner.is_none()
                && (new.outer.kind, new.outer.cost, new.inverted)
                    == (old.kind, old.cost, slot.inverted)
                && new.outer.fanins().iter().all(is_old)
        })
    }

    pub(super) fn lateness(&self, state: &State<W>, arrivals: [Path; 2]) -> u32 {
        let own = self.target.node.signal().index();
        (0..2)
            .filter(|&phase| self.target.used[phase])
            .map(|phase| arrivals[phase].lateness(state.required[own + phase]))
            .max()
            .unwrap_or(0)
    }

    fn late_price(&self, lateness: u32) -> f32 {
        lateness as f32 * self.unit / 100.0
    }
}
