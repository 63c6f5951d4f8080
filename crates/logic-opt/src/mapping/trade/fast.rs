//! The choices from which fast netlists are covered.
//!
//! A few structures are restructured for delay, and all that this passes through are choices. The
//! fastest cover of those shows which paths are long in the technology's own gates, so it is
//! restructured in turn.

use indexmap::IndexSet;
use logic_core::Network;
use logic_proof::{Verdict, equivalent};
use rayon::prelude::*;

use crate::mapping::cover::Timed;
use crate::mapping::search::{Mapper, Structure};
use crate::mapping::{CoverParams, Found, Path};
use crate::{OptimiseParams, Optimised, Origin, compress_sums, optimise, restructure};

/// The cuts that a node keeps. It has several gates, so it needs more than in a plain cover.
const CUTS: usize = 24;
/// For each unit of effort: the most rounds, and the gates that they may start from in all.
const ROUNDS: u64 = 4;
const ROUND_GATES: u64 = 8_000;
/// Choices that miss a bound by more than the others and this are not covered: a tenth of a gate.
const NEAR: u32 = 25;
/// The most gates of all choices together, unless two networks alone have more. Those two then
/// keep only the cuts of a plain cover.
const CHOICE_GATES: usize = 30_000;
/// The gates of all the structures that are restructured, unless the first alone has more.
const START_GATES: usize = 12_000;
/// The structures that also get a small set of choices of their own.
const SMALL_SETS: usize = 3;
/// The conflicts and the steps of simulation within which a compressor tree must be proved. It
/// shares no inner signal with its source, so the final proof of a wider one would not finish.
const TREE_PROOF: (u64, u64) = (50_000, 1 << 30);

pub(super) struct Fast<'a> {
    mapper: &'a Mapper<'a>,
    sets: Vec<Set<'a>>,
    /// The fastest cover so far, and the networks that stay among the choices beside it.
    fastest: Option<(Found, Vec<Network>)>,
}

/// Choices, and the structure from which a proof reaches their covers.
struct Set<'a>(Timed<'a>, Structure);

impl<'a> Fast<'a> {
    pub(super) fn new(mapper: &'a Mapper<'a>, source: &Network, cheapest: &Found) -> Self {
        let mut fast = Self { mapper, sets: Vec::new(), fastest: None };
        // No sweep finds a tree equal to the array that it came from, so each has its own choices.
        for starts in [starts(mapper, source, cheapest), tree_starts(mapper, source)] {
            if !starts.is_empty() {
                fast.add(&starts);
            }
        }
        fast
    }

    fn add(&mut self, starts: &[Structure]) {
        let chains: Vec<_> = starts.par_iter().map(|start| self.faster(start, 0)).collect();
        let ends = chains.iter().filter_map(|chain| chain.last());
        let kept = Vec::from_iter(starts.iter().map(Structure::network).chain(ends).cloned());
        let via = Structure { steps: [&starts[0].steps[..], &chains[0]].concat(), ..starts[0] };
        let mut sets = vec![([&kept[..], &chains.concat()].concat(), via)];
        // Few choices give the smallest covers, since area flow misjudges what many would share.
        let few = fitting(starts.iter().map(Structure::network), START_GATES).min(SMALL_SETS);
        sets.extend(starts.iter().zip(&chains).take(few).map(|(start, chain)| {
            ([start.network()].into_iter().chain(chain.first()).cloned().collect(), start.clone())
        }));
        let sets: Vec<_> =
            sets.into_par_iter().map(|(networks, via)| self.set(&networks, via)).collect();
        self.challenge(self.cover(&sets[0], self.at_once(), false), kept);
        self.sets.extend(sets);
    }

    /// Takes `found` as the fastest cover if it is, and says so.
    fn challenge(&mut self, found: Found, kept: Vec<Network>) -> bool {
        let score = |found| self.mapper.score(found, self.at_once());
        let wins = self.fastest.as_ref().is_none_or(|(fastest, _)| score(&found) < score(fastest));
        if wins {
            self.fastest = Some((found, kept));
        }
        wins
    }

    pub(super) fn fastest(&self) -> &Found {
        &self.fastest.as_ref().expect("the source is a start").0
    }

    /// Restructures the fastest cover, round after round.
    pub(super) fn shorten(&mut self) {
        let Some(kept) = self.fastest.as_ref().map(|(_, kept)| kept.clone()) else { return };
        let effort = u64::from(self.mapper.search.effort);
        let (mut current, mut gates, mut latest) = (Structure::of(self.fastest()), 0, None);
        for round in 1..=ROUNDS * effort {
            gates += current.network().gate_count() as u64;
            if gates > ROUND_GATES * effort {
                break;
            }
            let fastest = Structure::of(self.fastest());
            let both = [fastest.network().clone(), current.network().clone()];
            let set =
                self.set(&[&both[..], &self.faster(&current, round), &kept].concat(), fastest);
            let next = self.cover(&set, self.at_once(), false);
            current = Structure::of(&next);
            if self.challenge(next, kept.clone()) {
                latest = Some(set);
            }
        }
        self.sets.extend(latest);
    }

    /// A cover of each set of choices within `bound`. The `annealed` best ones get more work.
    pub(super) fn covers(&self, bound: Path, annealed: usize) -> Vec<Found> {
        let lateness = |Set(choices, _): &Set| choices.shortest().with_series(0).lateness(bound);
        let least = self.sets.iter().map(lateness).min().unwrap_or(0);
        let sets = self.sets.par_iter().with_max_len(1).filter(|set| lateness(set) <= least + NEAR);
        let mut covers: Vec<_> = sets.map(|set| (set, self.cover(set, bound, false))).collect();
        covers.sort_by_cached_key(|(_, found)| self.mapper.score(found, bound));
        let best = covers.par_iter().take(annealed).filter(|_| self.mapper.search.effort > 0);
        let better: Vec<_> = best.map(|(set, _)| self.cover(set, bound, true)).collect();
        covers.into_iter().map(|(_, found)| found).chain(better).collect()
    }

    /// The cheapest cover within `bound` of these structures and their faster forms.
    pub(super) fn around(&self, structures: &[Structure], bound: Path, round: u64) -> Found {
        let faster = structures.iter().flat_map(|structure| self.faster(structure, round));
        let networks = structures.iter().map(Structure::network).cloned().chain(faster);
        self.cover(&self.set(&Vec::from_iter(networks), structures[0].clone()), bound, true)
    }

    fn at_once(&self) -> Path {
        self.mapper.search.bound.with_length(0, &self.mapper.inverter)
    }

    fn faster(&self, structure: &Structure, round: u64) -> Vec<Network> {
        let search = self.mapper.search;
        let params = OptimiseParams::default().with_effort(search.effort);
        restructure(structure.network(), &params.with_seed(search.seed.wrapping_add(round)))
    }

    fn set(&self, networks: &[Network], via: Structure) -> Set<'a> {
        let fits = fitting(networks.iter(), CHOICE_GATES);
        let count = fits.max(2).min(networks.len());
        let cuts = if count > fits { CoverParams::default().cuts } else { CUTS };
        let params = CoverParams::default().with_bound(self.at_once()).with_cuts(cuts);
        Set(Timed::of(&networks[..count], self.mapper.technology, &params), via)
    }

    fn cover(&self, Set(choices, via): &Set, bound: Path, anneals: bool) -> Found {
        let Mapper { technology, search, inverter, .. } = self.mapper;
        let annealing = anneals.then(|| (technology.tuning().unit, search.seed));
        let netlist = choices.cover(bound, annealing).with_pins_ordered(inverter);
        Found { netlist, origin: via.origin, steps: via.steps.clone() }
    }
}

/// The structures to restructure: the source with few XORs, since they hide AND-OR paths; the
/// cheapest netlist; and the smallest and the shallowest of the others.
fn starts(mapper: &Mapper, source: &Network, cheapest: &Found) -> Vec<Structure> {
    let size = |index: usize| {
        let network = mapper.structures[index].network();
        (network.gate_count(), network.depth())
    };
    let all = 0..mapper.structures.len();
    let shallowest = all.clone().min_by_key(|&index| (size(index).1, size(index).0));
    let least = [all.min_by_key(|&index| size(index)), shallowest];
    let least = IndexSet::<_>::from_iter(least.into_iter().flatten());
    let others = least.iter().map(|&index| mapper.structures[index].clone());
    let own = [with_few_xors(mapper, source), Structure::of(cheapest)];
    let mut starts = Vec::from_iter(own.into_iter().chain(others));
    starts.truncate(fitting(starts.iter().map(Structure::network), START_GATES).max(1));
    starts
}

/// The source with compressor trees, optimised and as it is, if it has sums for them.
fn tree_starts(mapper: &Mapper, source: &Network) -> Vec<Structure> {
    let budget =
        logic_proof::Params::default().with_conflicts(TREE_PROOF.0).with_simulation(TREE_PROOF.1);
    let is_proved = |tree: &Network| equivalent(source, tree, &budget) == Verdict::Proved;
    let Some(tree) = compress_sums(source).filter(is_proved) else { return Vec::new() };
    let mut optimised = with_few_xors(mapper, &tree);
    optimised.steps.insert(0, tree.clone());
    vec![optimised, Structure { origin: Origin::Circuit, steps: vec![tree] }]
}

fn with_few_xors(mapper: &Mapper, network: &Network) -> Structure {
    let params = OptimiseParams::default().with_effort(mapper.search.effort).with_keep_depth(true);
    let Optimised { network, steps } = optimise(network, &params.with_seed(mapper.search.seed));
    Structure { origin: Origin::Circuit, steps: [steps, vec![network]].concat() }
}

/// How many of the first `networks` have at most `most` gates together.
fn fitting<'a>(networks: impl Iterator<Item = &'a Network>, most: usize) -> usize {
    let totals = networks.scan(0, |total, network| {
        *total += network.gate_count();
        Some(*total)
    });
    totals.take_while(|&total| total <= most).count()
}
