//! Subsidies, which bring in a net that pays off only once many others use it.
//!
//! No single move would take such a net, since its first user pays for all of it. So some are taken
//! as paid for while annealing starts. Those that have gathered too few users then go again.

use std::cmp::Reverse;

use logic_core::Rng;
use logic_core::anneal::Schedule;

use super::pool::NetId;
use super::search::Resubstitution;

/// At most one net is subsidised for so many in use, during the first of so many parts of a run.
const NETS_PER_SUBSIDY: usize = 10;
const PARTS: u64 = 4;
/// The moves that each possible user gets at once.
const OFFERS: usize = 4;
/// The gates that a user needs even so, which it cannot save.
const GATES_LEFT: u32 = 2;

/// An unused net, and one in use that it could feed.
type Demand = (NetId, NetId);

impl Resubstitution<'_> {
    pub(super) fn anneal_subsidised(&mut self, schedule: Schedule, rng: &mut Rng) {
        let (sources, mut users): (Vec<_>, Vec<_>) = self.demands(rng).into_iter().unzip();
        sources.into_iter().for_each(|source| self.hold(source));
        users.sort_unstable();
        users.dedup();
        let end = self.work() + schedule.steps();
        for &user in users.iter().cycle().take(OFFERS * users.len()) {
            if self.work() < end {
                self.rebuild(user, None, 0, rng);
            }
        }
        self.anneal(schedule.part(0, PARTS), rng);
        self.recount();
        (1..PARTS).for_each(|part| self.anneal(schedule.part(part, PARTS), rng));
    }

    /// The demands for some nets that have several, drawn by what their users could save.
    fn demands(&self, rng: &mut Rng) -> Vec<Demand> {
        let used = Vec::from_iter(self.space.inner_nets().filter(|&net| self.is_live(net)));
        let mut demands = Vec::new();
        for &net in &used {
            let sources = self.space.gates[net].iter().map(|gate| &gate.sources);
            let unused = sources.filter(|sources| !sources.iter().any(|&it| self.is_live(it)));
            demands.extend(unused.map(|sources| (sources[0], net)));
        }
        demands.sort_unstable();
        demands.dedup();
        let saving =
            |&(_, user): &Demand| self.stake(user).saturating_sub(GATES_LEFT * self.unit) as usize;
        let by_source = demands.chunk_by(|a, b| a.0 == b.0);
        let mut shared = Vec::from_iter(by_source.filter(|demands| demands.len() > 1));
        // A random weight from 1 to 4 makes the chains try different nets.
        shared.sort_by_cached_key(|demands| {
            Reverse(demands.iter().map(saving).sum::<usize>() * (64 + rng.below(192)))
        });
        shared.truncate(1 + rng.below(used.len() / NETS_PER_SUBSIDY));
        shared.concat()
    }
}
