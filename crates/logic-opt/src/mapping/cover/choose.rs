//! The passes that choose a match for each phase of each node.

use logic_core::{Network, NodeId, Rng, Signal};

use super::CoverParams;
use super::selection::{Choice, Mapping, Matched, Progress};
use crate::area::{Area, Selection};
use crate::cut::Alternative;
use crate::mapping::Path;
use crate::mapping::matches::bind;

/// An MFFC ends at every so many levels.
const BARRIER_LEVELS: u32 = 24;
/// The most passes of an annealed cover, and the most nodes that they visit in all.
const ANNEALED_PASSES: usize = 40;
const ANNEALED_NODES: usize = 300_000;
/// Its first temperature, in small gates.
const TEMPERATURE: f32 = 0.8;
/// One annealed pass in so many visits a node that is outside the cover.
const UNUSED_ODDS: usize = 8;

/// The cost of a signal in one pass.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    AreaFlow,
    ExactArea,
}

#[derive(Clone, Copy)]
struct Candidate {
    choice: Choice,
    arrival: Path,
    negative_slack: u32,
    cost: f32,
}

impl Candidate {
    /// Takes the place of `best` if it has less negative slack, or as little at a lower cost.
    fn challenge(self, best: &mut Option<Self>) {
        if best.is_none_or(|old| (self.negative_slack, self.cost) < (old.negative_slack, old.cost))
        {
            *best = Some(self);
        }
    }
}

/// A cover in the making, under one bound.
pub(super) struct Chooser<'a, 'b> {
    pub(super) network: &'b Network,
    /// By node, its other gates. It is empty without choices.
    pub(super) others: &'b [Vec<Alternative>],
    pub(super) params: &'b CoverParams,
    pub(super) mapping: Mapping<'a>,
    pub(super) area: Area,
    /// By signal, as are the required times.
    pub(super) arrivals: Vec<Path>,
    pub(super) required: Vec<Path>,
    /// The earliest arrival times, scaled to the bound. It is empty without choices.
    pub(super) stretched: Vec<Path>,
    /// The temperature of an annealed pass, and its random numbers.
    pub(super) noise: Option<(f32, Rng)>,
    /// Whether each group keeps its cell, whatever that costs.
    pub(super) cells_are_free: bool,
}

impl<'a, 'b> Chooser<'a, 'b> {
    pub(super) fn new(
        network: &'b Network,
        others: &'b [Vec<Alternative>],
        Progress { mapping, area, arrivals }: Progress<'a>,
        params: &'b CoverParams,
    ) -> Self {
        // With required times of 0, the first pass of a timed cover minimises every arrival time.
        let (bound, at_once) =
            (params.bound, |most| if most < Path::UNBOUNDED.delay { 0 } else { most });
        let first = Path { delay: at_once(bound.delay), depth: at_once(bound.depth), ..bound };
        let (required, stretched) = (vec![first; arrivals.len()], Vec::new());
        Self {
            network,
            others,
            params,
            mapping,
            area,
            arrivals,
            required,
            stretched,
            noise: None,
            cells_are_free: false,
        }
    }

    pub(super) fn progress(self) -> Progress<'a> {
        Progress { mapping: self.mapping, area: self.area, arrivals: self.arrivals }
    }

    /// Chooses anew for every node. The first pass enumerates the cuts as it goes.
    pub(super) fn pass(&mut self, measure: Measure) {
        if measure == Measure::ExactArea {
            let levels = self.network.levels();
            let is_barrier = |level: &u32| (level + 1).is_multiple_of(BARRIER_LEVELS);
            self.area.set_barriers(|node| levels.get(node.index()).is_some_and(is_barrier));
        }
        for node in (0..self.network.nodes().len()).map(NodeId::new) {
            if self.mapping.cuts.span(node).is_empty() {
                self.enumerate(node);
            }
            if self.choose_cell(node) {
                continue;
            }
            if measure == Measure::ExactArea && self.keeps_gates(node) {
                self.retime(node);
            } else if self.network.node(node).fanins().is_some() {
                self.choose(node, measure);
            } else if node != NodeId::CONSTANT {
                self.select(!node.signal(), self.inverter(!node.signal(), Path::ZERO, 0.0));
            }
        }
        self.area.recount(&self.mapping, self.network.outputs().iter().copied());
        self.require();
    }

    /// Repeats the pass of exact area with noise that falls to nothing. That lets several nodes move
    /// to a structure that they would share, where none would go first.
    pub(super) fn anneal(&mut self, unit: f32, seed: u64) {
        let passes = ANNEALED_PASSES.min(ANNEALED_NODES / self.network.nodes().len());
        for pass in 0..passes {
            let heat = (1.0 - pass as f32 / (0.85 * passes as f32)).max(0.0);
            self.noise = Some((TEMPERATURE * unit * heat, Rng::stream(seed, pass as u64)));
            self.pass(Measure::ExactArea);
        }
    }

    /// Whether a pass of exact area leaves `node` as it is. Most choices are outside the cover, and
    /// their exact areas would take most of the time.
    fn keeps_gates(&mut self, node: NodeId) -> bool {
        let is_used = self.area.is_used(node.signal()) || self.area.is_used(!node.signal());
        let is_choice = !self.others.is_empty() && self.network.node(node).fanins().is_some();
        is_choice
            && !is_used
            && self.noise.as_mut().is_none_or(|(_, rng)| rng.below(UNUSED_ODDS) > 0)
    }

    /// Gives `node` a gate in one phase and an inverter in the other, or a gate in each. Returns
    /// the exact area that this adds, if that is the measure.
    pub(super) fn choose(&mut self, node: NodeId, measure: Measure) -> i64 {
        let (high, low) = (node.signal(), !node.signal());
        let (used, freed) = match measure {
            Measure::ExactArea => self.dereference(node),
            Measure::AreaFlow => ([high, low].map(|phase| self.area.is_used(phase)), 0),
        };
        let gates = self.best_gates(node, measure);
        let options = [
            gates[0].map(|gate| [gate, self.inverter(low, gate.arrival, gate.cost)]),
            gates[1].map(|gate| [self.inverter(high, gate.arrival, gate.cost), gate]),
            gates[0].zip(gates[1]).map(Into::into),
        ];
        let rank = |[high, low]: &[Candidate; 2]| {
            let shares = [high.choice, low.choice].contains(&Choice::Inverter);
            let needed = match used {
                [true, true] if shares => high.cost.max(low.cost),
                [true, true] => high.cost + low.cost,
                [true, false] => high.cost,
                [false, true] => low.cost,
                [false, false] => 0.0,
            };
            (high.negative_slack.saturating_add(low.negative_slack), needed, high.cost + low.cost)
        };
        let better = |best, next| if rank(&next) < rank(&best) { next } else { best };
        let best = options.into_iter().flatten().reduce(better).expect("a technology has an AND");
        self.select(high, best[0]);
        self.select(low, best[1]);
        if measure == Measure::ExactArea { self.reference(node, used) - freed } else { 0 }
    }

    /// Takes the gates of `node` out of the cover. Returns the phases that other nodes use, and the
    /// cost that goes.
    pub(super) fn dereference(&mut self, node: NodeId) -> ([bool; 2], i64) {
        let mut cost = 0;
        for phase in self.mapping.phases(node) {
            if self.area.is_used(phase) {
                cost += self.area.reference::<false>(&self.mapping, phase);
            }
        }
        ([node.signal(), !node.signal()].map(|phase| self.area.is_used(phase)), cost as i64)
    }

    /// Puts the `used` phases of `node` back into the cover, and returns the cost that comes.
    pub(super) fn reference(&mut self, node: NodeId, used: [bool; 2]) -> i64 {
        let phases = [node.signal(), !node.signal()].into_iter().zip(used).filter(|it| it.1);
        phases.map(|(phase, _)| self.area.reference::<true>(&self.mapping, phase) as i64).sum()
    }

    /// What chance adds to a cost. The least of costs with Gumbel noise is a draw from Boltzmann's
    /// distribution.
    pub(super) fn noise(&mut self) -> f32 {
        let gumbel = |rng: &mut Rng| (-rng.unit().ln()).ln() as f32;
        self.noise.as_mut().map_or(0.0, |(temperature, rng)| *temperature * gumbel(rng))
    }

    /// Updates the arrival times of `node`, whose gates stay.
    fn retime(&mut self, node: NodeId) {
        let Mapping { matches, cuts, .. } = &self.mapping;
        for signal in self.mapping.phases(node).into_iter().rev() {
            self.arrivals[signal.index()] = match self.mapping.choice(signal) {
                Choice::Gate(cut, entry) => {
                    let leaves = cuts.all[cut as usize].0.leaves();
                    matches.arrival(entry, |fanin| self.arrivals[bind(fanin, leaves).index()])
                }
                _ => self.arrivals[(!signal).index()].inverted(&matches.inverter),
            };
        }
    }

    /// An inverter for `signal`, given the arrival time and the cost of its complement.
    fn inverter(&self, signal: Signal, arrival: Path, cost: f32) -> Candidate {
        let inverter = &self.mapping.matches.inverter;
        let (arrival, cost) = (arrival.inverted(inverter), cost + inverter.cost as f32);
        let negative_slack = arrival.lateness(self.required[signal.index()]);
        Candidate { choice: Choice::Inverter, arrival, negative_slack, cost }
    }

    fn select(&mut self, signal: Signal, candidate: Candidate) {
        self.set(signal, candidate.choice, candidate.arrival);
        self.area.set_flow(signal, candidate.cost);
    }

    pub(super) fn set(&mut self, signal: Signal, choice: Choice, arrival: Path) {
        self.mapping.choices[signal.index()] = choice;
        self.arrivals[signal.index()] = arrival;
    }

    /// The best gate for each phase of `node`.
    fn best_gates(&mut self, node: NodeId, measure: Measure) -> [Option<Candidate>; 2] {
        let mut best = [None; 2];
        for place in self.mapping.cuts.span(node).skip(1).rev() {
            for (found, best) in self.best_of_cut(place, node, measure).into_iter().zip(&mut best) {
                let Some(mut found) = found else { continue };
                // The leaves' MFFCs may overlap, and their separate areas count that part twice.
                if measure == Measure::ExactArea {
                    found.cost = self.area.exact(&self.mapping, node.signal(), found.choice) as f32;
                    found.cost += self.noise();
                }
                found.challenge(best);
            }
        }
        best
    }

    fn best_of_cut(
        &mut self,
        place: usize,
        node: NodeId,
        measure: Measure,
    ) -> [Option<Candidate>; 2] {
        let Self { mapping, area, .. } = self;
        let (matches, (cut, Matched { entries, .. })) =
            (&mapping.matches, &mapping.cuts.all[place]);
        let mut prices = [0.0; 16];
        for literal in (0..2 * cut.leaves().len()).filter(|_| !entries.is_empty()) {
            let leaf = cut.leaves()[literal / 2].signal() ^ (literal % 2 == 1);
            prices[literal] = match measure {
                Measure::AreaFlow => area.flow(leaf),
                Measure::ExactArea if area.is_used(leaf) => 0.0,
                Measure::ExactArea => area.exact(mapping, leaf, mapping.choice(leaf)) as f32,
            };
        }
        let arrival_of = |fanin| self.arrivals[bind(fanin, cut.leaves()).index()];
        let is_timed = self.params.bound != Path::UNBOUNDED;
        let mut best: [Option<Candidate>; 2] = [None; 2];
        for index in entries.clone() {
            let entry = matches.entries[index as usize];
            let cost = entry.price(entry.cost as f32, &prices);
            let best = &mut best[usize::from(entry.inverted)];
            if best.is_some_and(|old| old.negative_slack == 0 && cost >= old.cost) {
                continue;
            }
            let arrival = if is_timed { matches.arrival(index, arrival_of) } else { Path::ZERO };
            let required = self.required[(node.signal() ^ entry.inverted).index()];
            let (choice, negative_slack) =
                (Choice::Gate(place as u32, index), arrival.lateness(required));
            Candidate { choice, arrival, negative_slack, cost }.challenge(best);
        }
        best
    }
}
