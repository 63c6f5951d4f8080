//! The course of the search: rounds of annealing, each in a new space.
//!
//! In a round, several chains anneal from one design, and their results are crossed. All steps count
//! their work, so a circuit whose steps are dear gets fewer of them.

use logic_core::Rng;
use logic_core::anneal::Schedule;
use rayon::prelude::*;
use techlib::{PassNetwork, PassStyle};

use super::block::Prices;
use super::depth::Shallowest;
use super::design::Design;
use super::driver::Costs;
use super::renew::renew;
use super::search::Resubstitution;
use super::space::Space;
use super::{Depth, Params};
use crate::realise::Realiser;

/// Temperatures, in units of the cheapest gate. A move that adds one gate is accepted with
/// probability e^(-1/T): about 8% when hot, 0.1% when cool, and practically never when cold. The first
/// round starts hot and the last warm. Each ends cool, but for the last.
const HOT: f64 = 0.4;
const WARM: f64 = 0.25;
const COOL: f64 = 0.15;
const COLD: f64 = 0.05;
/// The work for each unit of effort: so much for each gate, up to a total that bounds the time.
const WORK_PER_GATE: u64 = 400_000;
const MOST_WORK: u64 = 250_000_000;
/// The factor on the former where there are don't cares, since each completion has its own minima.
const COMPLETION_WORK: u64 = 5;
/// The work of one chain for each net of the space, and its greatest share of the whole.
const CHAIN_WORK: u64 = 700;
const CHAIN_SHARE: u64 = 16;
/// The shares of the work after which a round may no longer lose, and after which a gate that needs
/// one more inverter is priced as what would replace it.
const SETTLED: f64 = 0.5;
const INVERTERS_SETTLED: f64 = 0.75;
/// The share of the work for each step down in depth. The step to a bound gets four times that.
const DEPTH_SHARE: u64 = 16;
/// How often the slack is redistributed in such a step.
const REDRAWS: u64 = 16;

pub(super) struct Rounds<'a> {
    pub(super) style: &'a PassStyle,
    pub(super) realiser: &'a Realiser,
    pub(super) prices: Prices,
    pub(super) params: &'a Params,
}

impl Rounds<'_> {
    /// The cheapest network found from `design`, and then the shallower ones.
    pub(super) fn run(&self, mut space: Space, mut design: Design) -> Vec<PassNetwork> {
        let (rng, effort) = (&mut Rng::new(self.params.seed), u64::from(self.params.effort));
        let mut inverted = vec![true; space.pool.input_count()];
        let costs = self.costs(&space, &inverted);
        let mut search = Resubstitution::new(&space, design, &costs, self.prices.literal);
        (0..2).for_each(|_| search.sweep(rng));
        design = search.design;
        let mut graph = design.assemble(&space);
        let mut cheapest = self.realiser.realise(&graph);
        let per_gate = WORK_PER_GATE * if space.choices.is_empty() { 1 } else { COMPLETION_WORK };
        let budget = (per_gate * graph.switches.len() as u64).min(MOST_WORK) * effort;
        let mut spent = 0;
        while spent < budget {
            if spent > 0 {
                (space, design) = renew(space, &design, self.prices, rng);
            }
            let progress = spent as f64 / budget as f64;
            if progress >= INVERTERS_SETTLED {
                inverted = self.realiser.inverted_inputs(&graph);
            }
            let costs = self.costs(&space, &inverted);
            design = self.round(&space, design, &costs, budget, &mut spent, rng);
            graph = design.assemble(&space);
            let network = self.realiser.realise(&graph);
            if self.style.devices(&network) < self.style.devices(&cheapest) {
                cheapest = network;
            }
        }
        let mut networks = vec![cheapest];
        if self.params.depth != Depth::Any {
            let costs = self.costs(&space, &inverted);
            let search = Resubstitution::new(&space, design, &costs, self.prices.literal);
            networks.extend(self.shallower(search, budget / DEPTH_SHARE, rng));
        }
        networks
    }

    fn costs(&self, space: &Space, inverted: &[bool]) -> Costs {
        Costs::new(space, |condition| self.realiser.devices(condition, inverted).min(1000))
    }

    fn schedule(&self, work: u64, from: f64, to: f64) -> Schedule {
        let unit = f64::from(self.prices.literal);
        Schedule::new(work, from * unit, to * unit)
    }

    /// The design after one round, whose work is added to that `spent` of the `budget`.
    fn round(
        &self,
        space: &Space,
        design: Design,
        costs: &Costs,
        budget: u64,
        spent: &mut u64,
        rng: &mut Rng,
    ) -> Design {
        let progress = *spent as f64 / budget as f64;
        let mut start = Resubstitution::new(space, design, costs, self.prices.literal);
        start.sweep(rng);
        // More effort goes equally to more chains, for more cores, and to more rounds.
        let chains = 2 * self.params.effort.isqrt() as usize;
        let work = (CHAIN_WORK * space.pool.nets.len() as u64).min(budget / CHAIN_SHARE);
        *spent += space.work() + start.work() + chains as u64 * work;
        let hot = HOT + (WARM - HOT) * progress;
        let (schedule, seed) =
            (self.schedule(work, hot, if *spent < budget { COOL } else { COLD }), rng.word());
        let chain = |chain: usize| {
            let mut search = start.clone();
            search.anneal_subsidised(schedule, &mut Rng::stream(seed, chain as u64));
            search.design
        };
        let mut found: Vec<Design> =
            (0..chains).into_par_iter().with_max_len(1).map(chain).collect();
        let first = if progress < SETTLED { found.swap_remove(0) } else { start.design };
        found.iter().fold(first, |best, other| best.crossed(other, space, costs))
    }

    /// Lowers the depth step by step, and wins back gates with so much `work` after each.
    fn shallower(&self, mut search: Resubstitution, work: u64, rng: &mut Rng) -> Vec<PassNetwork> {
        let wanted = match self.params.depth {
            Depth::AtMost(depth) => u32::try_from(depth).unwrap_or(u32::MAX),
            Depth::Any | Depth::Every => 0,
        };
        let shallowest = Shallowest::new(search.space);
        let floor = shallowest.depth(&search.design.outputs).max(wanted);
        let mut networks = Vec::new();
        while search.depth() > floor {
            let bound = (search.depth() * 7 / 8).max(floor);
            search.tighten(bound, &shallowest);
            let schedule = self.schedule(if bound == wanted { 4 * work } else { work }, HOT, COLD);
            for part in 0..REDRAWS {
                search.draw_levels(bound, rng);
                if part == 0 {
                    search.sweep(rng);
                }
                search.anneal(schedule.part(part, REDRAWS), rng);
            }
            networks.push(self.realiser.realise(&search.design.assemble(search.space)));
        }
        networks
    }
}
