//! The search for the cheapest netlist within one bound: several structures, a cover of each, and a
//! tournament of annealing among the covers.

use logic_core::{Circuit, Network};
use rayon::prelude::*;
use tracing::info_span;

use super::anneal::{Annealer, Counterexamples, Goal};
use super::cover::cover_sharing;
use super::{CoverParams, Found, Gate, Partial, Path, Search, Technology, cover};
use crate::limits::lanes;
use crate::rewire::rewire;
use crate::{OptimiseParams, Optimised, Origin, optimise, restarts};

/// The covers that get a short annealing. Two get another, and one the rest.
const TRIALS: usize = 4;
/// Above this many gates, only the best cover is annealed.
const SMALL: usize = 1500;
/// If a short annealing gains nothing on so many gates, rewiring has left nothing for a long one.
const SETTLED: usize = 50;
/// The share of the work of effort 1 that the quick pass spends where covering is poor, and the least
/// work, which takes a few hundredths of a second.
const QUICK_WORK: f64 = 0.1;
const LEAST_QUICK_WORK: f64 = 1e6;

/// A network to cover, as the last of the networks on the way to it from the circuit.
#[derive(Clone)]
pub(super) struct Structure {
    pub(super) origin: Origin,
    pub(super) steps: Vec<Network>,
}

impl Structure {
    /// The gates of `found` as a network.
    pub(super) fn of(found: &Found) -> Self {
        let steps = found.steps.iter().cloned().chain([found.netlist.to_network()]).collect();
        Self { origin: found.origin, steps }
    }

    pub(super) fn network(&self) -> &Network {
        &self.steps[self.steps.len() - 1]
    }
}

pub(super) struct Mapper<'a> {
    pub(super) technology: &'a dyn Technology,
    pub(super) inverter: Gate,
    pub(super) search: &'a Search,
    pub(super) structures: Vec<Structure>,
    pub(super) annealer: Annealer<'a>,
}

impl<'a> Mapper<'a> {
    pub(super) fn new(
        circuit: &Circuit,
        technology: &'a dyn Technology,
        search: &'a Search,
    ) -> Self {
        let structures =
            info_span!("optimise").in_scope(|| structures(circuit, technology, search));
        let annealer = Annealer::new(technology, search.seed).with_lanes(lanes(search.effort));
        let annealer = annealer.with_care(circuit.care());
        Self { technology, inverter: technology.inverter(), search, structures, annealer }
    }

    /// Adds the structure that rewiring makes of the others. It takes no account of depth.
    pub(super) fn with_rewired(mut self) -> Self {
        if self.search.effort > 0 {
            let starts = Vec::from_iter(self.structures.iter().map(Structure::network));
            let params = optimise_params(self.technology, self.search);
            let (start, Optimised { network, steps }) =
                info_span!("rewire").in_scope(|| rewire(&starts, &params));
            let mut structure = self.structures[start].clone();
            structure.steps.extend(steps.into_iter().skip(1).chain([network.with_xors()]));
            self.structures.push(structure);
        }
        self
    }

    /// The cheapest netlist that the structures give within `bound`, for this `share` of the work.
    pub(super) fn cheapest(&self, bound: Path, share: f64) -> Found {
        let usual = CoverParams::default();
        if self.search.effort == 0 {
            let first = self.covers(bound, &[usual]).swap_remove(0);
            if self.suits_covering() {
                return first;
            }
            let usual_work = self.work(first.netlist.gates().len(), 1.0).max(1) as f64;
            let quick = QUICK_WORK.max(LEAST_QUICK_WORK / usual_work);
            return self.tournament(vec![first], Goal::within(bound), quick * share);
        }
        let split = usual.clone().with_split_xors(true);
        let mut starts = self.shortlist(self.covers(bound, &[usual, split.clone()]), bound);
        if is_small(&starts[0]) {
            // A cover of wide gates can be a local minimum, so one of two-input gates takes part.
            starts.push(self.covers(bound, &[split.with_cuts(1)]).swap_remove(0));
        }
        self.tournament(starts, Goal::within(bound), share)
    }

    /// Whether the technology has an XOR, at no less than the cost of an AND, as the optimiser takes it
    /// to. Otherwise its best netlists have structures that no cover of an XAG finds.
    fn suits_covering(&self) -> bool {
        let [and, xor] = [0b1000, 0b0110].map(|table| {
            let ways = self.technology.realisations(Partial::complete(2, table));
            ways.iter().map(|way| way.cost(&self.inverter)).min()
        });
        xor >= and
    }

    /// A cover of each structure in each of the `ways`, and one with cells of several outputs. The
    /// best comes first.
    pub(super) fn covers(&self, bound: Path, ways: &[CoverParams]) -> Vec<Found> {
        let _span = info_span!("cover").entered();
        let covered = self.structures.par_iter().with_max_len(1).flat_map(|structure| {
            let params = move |way: &CoverParams| way.clone().with_bound(bound);
            let (network, technology) = (structure.network(), self.technology);
            let single = ways.par_iter().map(move |way| cover(network, technology, &params(way)));
            let sharing = ways[..1].par_iter();
            single
                .chain(
                    sharing.filter_map(move |way| cover_sharing(network, technology, &params(way))),
                )
                .map(|netlist| Found {
                    netlist,
                    origin: structure.origin,
                    steps: structure.steps.clone(),
                })
        });
        let mut covers: Vec<Found> = covered.collect();
        covers.sort_by_cached_key(|found| self.score(found, bound));
        covers
    }

    /// Those of `covers` that are worth annealing, the best first.
    pub(super) fn shortlist(&self, mut covers: Vec<Found>, bound: Path) -> Vec<Found> {
        covers.sort_by_cached_key(|found| self.score(found, bound));
        covers.dedup_by(|a, b| a.netlist == b.netlist);
        let (negative_slack, cost) = self.score(&covers[0], bound);
        covers.retain(|cover| self.score(cover, bound) <= (negative_slack, 2 * cost));
        covers.truncate(if is_small(&covers[0]) { TRIALS } else { 1 });
        covers
    }

    /// Anneals `starts`, giving ever more work to ever fewer. `share` scales the work.
    pub(super) fn tournament(&self, mut starts: Vec<Found>, goal: Goal, share: f64) -> Found {
        let gates: usize = starts.iter().map(|start| start.netlist.gates().len()).sum();
        let work = self.work(gates / starts.len(), share);
        let last_work = if is_small(&starts[0]) { work / 3 * 2 } else { work };
        let total = work / 3 * (starts.len() as u64 - 1).min(2) + last_work;
        let _span = info_span!("anneal", total).entered();
        let counterexamples = &mut Counterexamples::new();
        let first = starts.iter().map(|start| self.score(start, goal.bound)).min();
        for survivors in [2, 1] {
            if starts.len() > survivors {
                let each = work / 3 / starts.len() as u64;
                self.annealer.run(&mut starts, goal, each, counterexamples);
                starts.sort_by_cached_key(|found| self.score(found, goal.bound));
                starts.truncate(survivors);
                let is_settled = Some(self.score(&starts[0], goal.bound)) == first;
                if is_settled && starts[0].netlist.gates().len() >= SETTLED && self.is_for_cost() {
                    return starts.swap_remove(0);
                }
            }
        }
        self.annealer.run(&mut starts, goal, last_work, counterexamples);
        starts.swap_remove(0)
    }

    pub(super) fn is_for_cost(&self) -> bool {
        !self.search.trade && !self.search.is_bounded()
    }

    /// Anneals each start towards its own goal, for this `share` of the work.
    pub(super) fn anneal_each(&self, starts: Vec<(Goal, Found)>, share: f64) -> Vec<Found> {
        let work = |found: &Found| self.work(found.netlist.gates().len(), share);
        let span = info_span!("anneal", total = starts.iter().map(|(_, it)| work(it)).sum::<u64>());
        let annealed = starts.into_par_iter().with_max_len(1).map(|(goal, start)| {
            let (work, mut starts) = (work(&start), [start]);
            span.in_scope(|| {
                self.annealer.run(&mut starts, goal, work, &mut Counterexamples::new());
            });
            let [found] = starts;
            Found { netlist: found.netlist.with_pins_ordered(&self.inverter), ..found }
        });
        annealed.collect()
    }

    /// This `share` of the work for a netlist of so many gates. A core does about fifty million
    /// units a second. The work is little on tiny circuits, and grows slowly on large ones.
    fn work(&self, gates: usize, share: f64) -> u64 {
        // A move under loads is slower, and the figures that it seeks have more local minima.
        let (gates, tiny) =
            (gates as f64, if self.technology.loads().is_some() { 6e4 } else { 1e4 });
        ((tiny * gates.powi(3)).min(2e8).max(2e4 * gates)
            * share
            * f64::from(self.search.effort.max(1))) as u64
    }

    /// The negative slack, then the cost.
    pub(super) fn score(&self, Found { netlist, .. }: &Found, bound: Path) -> (u32, u64) {
        (netlist.longest(&self.inverter).lateness(bound), netlist.cost(&self.inverter))
    }
}

fn is_small(found: &Found) -> bool {
    found.netlist.gates().len() <= SMALL
}

fn optimise_params(technology: &dyn Technology, search: &Search) -> OptimiseParams {
    let (Search { effort, seed, .. }, xor_cost) = (search.clone(), technology.tuning().xor_cost);
    OptimiseParams { effort, xor_cost, keep_depth: false, seed }
}

/// The circuit optimised and, from effort 1, its restarts optimised and the circuit as it is.
fn structures(circuit: &Circuit, technology: &dyn Technology, search: &Search) -> Vec<Structure> {
    let params = |keep_depth| optimise_params(technology, search).with_keep_depth(keep_depth);
    let depths: &[bool] =
        if search.trade || search.is_bounded() { &[false, true] } else { &[false] };
    let optimised = |origin: Origin, start: &Network| -> Vec<Structure> {
        let each = depths.par_iter().map(|&keep_depth| {
            let Optimised { network, steps } = optimise(start, &params(keep_depth));
            let restart = (origin != Origin::Circuit).then(|| start.clone());
            Structure { origin, steps: restart.into_iter().chain(steps).chain([network]).collect() }
        });
        each.collect()
    };
    let source = circuit.network();
    let as_given = || Structure { origin: Origin::Circuit, steps: vec![source.with_xors()] };
    if search.effort == 0 {
        // Optimising may take apart the adders that such cells would match.
        let given = technology.multi_output_cells().first().map(|_| as_given());
        return optimised(Origin::Circuit, source).into_iter().chain(given).collect();
    }
    let (mut structures, others) = rayon::join(
        || optimised(Origin::Circuit, source),
        || restarts(source, circuit.rows(), &params(false), optimised),
    );
    structures.extend(others.into_iter().flatten());
    structures.push(as_given());
    structures
}
