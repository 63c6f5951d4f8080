//! What a new function for the gate would cost, and whether it is the best so far.

use logic_core::{NodeId, Rng, Signal};

use super::{Candidate, Mover, State, arrivals};
use crate::mapping::anneal::smooth;
use crate::mapping::matches::bind;
use crate::mapping::{MOST_PINS, Partial, Path, Realisation};

/// The most that chance adds to the rank of a candidate, in small gates. Without it a move would
/// always take the cheapest, and never go uphill while a level move exists.
const NOISE: f32 = 1.8;
/// The negative slack that a move may pay one small gate to remove.
const SLACK_PER_GATE: f32 = 100.0;
/// The work that matching one function counts for.
const MATCH_WORK: u64 = 16;

impl<const W: usize> Mover<'_, '_, W> {
    /// Considers the ways to build `function` of the leaves, whose own cones cost `paid`.
    pub(super) fn price(&mut self, state: &State<W>, function: Partial, paid: u32, rng: &mut Rng) {
        let (target, inverter) = (self.target, &state.part.inverter);
        if let [leaf] = self.leaves[..] {
            let inverted = function.on == 1;
            let wire = leaf.signal() ^ inverted;
            let phases = [wire, !wire].into_iter().zip(target.used).filter(|&(_, used)| used);
            let cost = paid + phases.map(|(phase, _)| state.inverter_price(phase)).sum::<u32>();
            let arrivals = state.is_timed.then(|| arrivals(state, wire));
            let cost =
                cost as f32 + state.delay_price(target.node, |_, nets| smooth::phases(nets, wire));
            return self.consider(state, cost, None, inverted, arrivals, rng);
        }
        let mut prices = [0; 16];
        for (literal, price) in prices.iter_mut().enumerate().take(2 * self.leaves.len()) {
            *price = state.inverter_price(self.leaves[literal / 2].signal() ^ (literal % 2 == 1));
        }
        self.work += MATCH_WORK;
        // A gate with negative slack may pay more than the limit to be on time.
        let limit = target.limit + self.slack_price(target.negative_slack) + target.saving;
        for index in self.matches.find(function) {
            let entry = self.matches.entries[index as usize];
            if (paid + entry.cost) as f32 > limit {
                break;
            }
            let behind = u32::from(target.used[usize::from(!entry.inverted)]) * inverter.cost;
            let cost = entry.price(paid + entry.cost + behind, &prices);
            let is_beaten =
                self.best.as_ref().is_some_and(|best| cost as f32 - target.saving > best.rank);
            if cost as f32 > limit || target.negative_slack == 0 && is_beaten {
                continue;
            }
            let cost = cost as f32
                + state.delay_price(target.node, |weights, nets| {
                    let realisation = &self.matches.realisations[index as usize];
                    let net = |fanin| nets[bind(fanin, &self.leaves).index()];
                    weights.rebuilt(
                        smooth::phases(nets, target.node.signal()),
                        realisation,
                        net,
                        inverter,
                    )
                });
            let arrivals = state.is_timed.then(|| {
                let arrival_of = |fanin| state.arrivals[bind(fanin, &self.leaves).index()];
                let own = self.matches.arrival(index, arrival_of);
                let other = own.inverted(inverter);
                if entry.inverted { [other, own] } else { [own, other] }
            });
            self.consider(state, cost, Some(index), entry.inverted, arrivals, rng);
        }
    }

    /// Makes a candidate the best so far if it is allowed, is a change, and ranks first.
    fn consider(
        &mut self,
        state: &State<W>,
        cost: f32,
        entry: Option<u32>,
        inverted: bool,
        arrivals: Option<[Path; 2]>,
        rng: &mut Rng,
    ) {
        if arrivals.is_some_and(|[high, low]| high.max(low).lateness(state.part.ceiling) > 0) {
            return;
        }
        let before = self.target.negative_slack;
        let after = arrivals.map_or(0, |arrivals| self.negative_slack(state, arrivals));
        let energy = cost + self.slack_price(after) - self.slack_price(before);
        let rank = energy + NOISE * self.unit * rng.unit() as f32;
        let is_allowed = after <= before && energy <= self.target.limit;
        let is_better = is_allowed && self.best.is_none_or(|best| rank < best.rank);
        if is_better && !entry.is_some_and(|entry| self.is_present(state, entry)) {
            let (mut leaves, leaf_count) = ([NodeId::CONSTANT; MOST_PINS], self.leaves.len());
            leaves[..leaf_count].copy_from_slice(&self.leaves);
            self.best = Some(Candidate { rank, leaves, leaf_count, entry, inverted });
        }
    }

    /// Whether an entry is the gate that is there, up to the order of its pins.
    fn is_present(&self, state: &State<W>, entry: u32) -> bool {
        let Realisation { inner, outer, inverted } = &self.matches.realisations[entry as usize];
        let slot = &state.slots[self.target.node.index()];
        let (None, Some(old)) = (inner, &slot.gate) else { return false };
        let is_old = |&fanin: &Signal| old.fanins().contains(&bind(fanin, &self.leaves));
        (outer.kind, outer.cost, *inverted) == (old.kind, old.cost, slot.inverted)
            && outer.fanins().iter().all(is_old)
    }

    /// The worst negative slack of the target's used phases, if they had these arrival times.
    pub(super) fn negative_slack(&self, state: &State<W>, arrivals: [Path; 2]) -> u32 {
        let required = &state.required[self.target.node.signal().index()..];
        let phases = (0..2).filter(|&phase| self.target.used[phase]);
        phases.map(|phase| arrivals[phase].lateness(required[phase])).max().unwrap_or(0)
    }

    fn slack_price(&self, negative_slack: u32) -> f32 {
        negative_slack as f32 * self.unit / SLACK_PER_GATE
    }
}
