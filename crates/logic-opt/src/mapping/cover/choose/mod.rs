//! The passes that choose a gate for each phase of each node.

mod references;
mod required;

use logic_core::{Network, NodeId, Signal};

use super::CoverParams;
use super::cuts::Cuts;
use crate::cut::Cut;
use crate::mapping::catalogue::{Catalogue, bound};
use crate::mapping::{Path, Realisation};

/// What a signal is taken to cost.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    /// A share of everything behind it, by the expected number of users.
    Flow,
    /// What it alone would add to the present cover.
    Exact,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    /// An input or a constant.
    Given,
    Inverter,
    Gate(Match),
}

/// A cut, and an entry of the catalogue for its function.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Match {
    cut: u32,
    entry: u32,
}

#[derive(Clone, Copy)]
struct Priced {
    choice: Choice,
    arrival: Path,
    cost: f32,
}

/// Exact areas stop at every node in use whose level is a multiple of this. Without that, a long
/// chain would take quadratic time.
const BARRIER: u32 = 24;

pub(super) struct Chooser<'a> {
    network: &'a Network,
    params: &'a CoverParams,
    catalogue: Catalogue<'a>,
    cuts: Cuts,
    is_timed: bool,
    /// By node.
    expected_users: Vec<f32>,
    levels: Vec<u32>,
    /// By signal, as are the rest.
    choices: Vec<Choice>,
    flows: Vec<f32>,
    references: Vec<u32>,
    arrivals: Vec<Path>,
    required: Vec<Path>,
    pending: Vec<Signal>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(
        network: &'a Network,
        catalogue: Catalogue<'a>,
        params: &'a CoverParams,
    ) -> Self {
        let count = network.nodes().len();
        let mut expected_users = vec![0.0; count];
        let fanins = network.nodes().iter().filter_map(|node| node.fanins()).flatten();
        fanins
            .chain(network.outputs().iter().copied())
            .for_each(|signal| expected_users[signal.node().index()] += 1.0);
        let bound = params.bound;
        // The first pass of a timed cover finds every signal late, and so makes each as early as it
        // can.
        let at_once = |most: i32| if most < Path::UNBOUNDED.delay { 0 } else { most };
        let first = Path { delay: at_once(bound.delay), depth: at_once(bound.depth), ..bound };
        Self {
            network,
            params,
            catalogue,
            cuts: Cuts::default(),
            is_timed: bound != Path::UNBOUNDED,
            expected_users,
            levels: network.levels(),
            choices: vec![Choice::Given; 2 * count],
            flows: vec![0.0; 2 * count],
            references: vec![0; 2 * count],
            arrivals: vec![Path::ZERO; 2 * count],
            required: vec![first; 2 * count],
            pending: Vec::new(),
        }
    }

    pub(super) fn choice(&self, signal: Signal) -> Choice {
        self.choices[signal.index()]
    }

    pub(super) fn is_used(&self, signal: Signal) -> bool {
        self.references[signal.index()] > 0
    }

    pub(super) fn realisation(&self, matched: Match) -> (&[NodeId], &Realisation) {
        (
            self.cuts.all[matched.cut as usize].0.leaves(),
            &self.catalogue.realisations[matched.entry as usize],
        )
    }

    pub(super) fn pass(&mut self, measure: Measure) {
        if measure == Measure::Exact {
            let barriers = self
                .references
                .iter_mut()
                .enumerate()
                .filter(|(index, _)| self.levels[index / 2] % BARRIER == BARRIER - 1);
            barriers.for_each(|(_, references)| *references += u32::from(*references > 0));
        }
        for (index, &node) in self.network.nodes().iter().enumerate() {
            if index == self.cuts.node_count() {
                self.add_cuts(node);
            }
            let signal = NodeId::new(index).signal();
            if node.fanins().is_some() {
                self.choose(signal, measure);
            } else if index > 0 {
                let inverter = self.catalogue.inverter;
                let cost = inverter.cost as f32;
                self.settle(
                    !signal,
                    Priced {
                        choice: Choice::Inverter,
                        arrival: Path::ZERO.inverted(&inverter),
                        cost,
                    },
                );
            }
        }
        self.recount();
    }

    fn add_cuts(&mut self, node: logic_core::Node) {
        let (flows, arrivals) = (&self.flows, &self.arrivals);
        let required = self.required[2 * self.cuts.node_count()];
        let unmatched = 3.0
            * self
                .catalogue
                .find(crate::mapping::Partial::complete(2, 0b1000))
                .map(|entry| self.catalogue.entries[entry].cost)
                .min()
                .unwrap_or(1) as f32;
        let merit = |cut: &Cut, cost: Option<u32>| {
            let phases =
                cut.leaves().iter().map(|leaf| [leaf.signal().index(), leaf.signal().index() + 1]);
            let flow: f32 = phases.clone().map(|[high, low]| flows[high].min(flows[low])).sum();
            let late = phases
                .map(|[high, low]| arrivals[high].min(arrivals[low]).lateness(required))
                .max();
            flow + cost.map_or(unmatched, |cost| cost as f32)
                + late.unwrap_or(0) as f32 * unmatched / 512.0
        };
        self.cuts.add(node, self.params.cuts, &mut self.catalogue, merit);
    }

    fn choose(&mut self, signal: Signal, measure: Measure) {
        let phases = [signal, !signal];
        let used = if measure == Measure::Exact {
            self.release(phases)
        } else {
            phases.map(|s| self.is_used(s))
        };
        let gates = self.best_gates(signal, measure);
        let inverter = self.catalogue.inverter;
        let late = |phase: usize, priced: &Priced| {
            priced.arrival.lateness(self.required[phases[phase].index()])
        };
        let behind = |gate: Priced| Priced {
            choice: Choice::Inverter,
            arrival: gate.arrival.inverted(&inverter),
            cost: gate.cost + inverter.cost as f32,
        };
        let options = [
            gates[0].map(|gate| [gate, behind(gate)]),
            gates[1].map(|gate| [behind(gate), gate]),
            gates[0].zip(gates[1]).map(Into::into),
        ];
        let rank = |option: &[Priced; 2]| {
            let costs = option.map(|priced| priced.cost);
            let shares = option.iter().any(|priced| priced.choice == Choice::Inverter);
            let needed = match used {
                [true, true] if shares => costs[0].max(costs[1]),
                [true, true] => costs[0] + costs[1],
                [true, false] => costs[0],
                [false, true] => costs[1],
                [false, false] => 0.0,
            };
            (late(0, &option[0]).saturating_add(late(1, &option[1])), needed, costs[0] + costs[1])
        };
        let best = options
            .into_iter()
            .flatten()
            .reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
        for (phase, priced) in phases.into_iter().zip(best.expect("a technology can build an AND"))
        {
            self.settle(phase, priced);
        }
        if measure == Measure::Exact {
            let counts = phases.map(|phase| std::mem::take(&mut self.references[phase.index()]));
            for (phase, count) in phases.into_iter().zip(counts).filter(|&(_, count)| count > 0) {
                self.pending.push(phase);
                self.count::<true>();
                self.references[phase.index()] += count - 1;
            }
        }
    }

    fn settle(&mut self, signal: Signal, priced: Priced) {
        self.choices[signal.index()] = priced.choice;
        self.arrivals[signal.index()] = priced.arrival;
        self.flows[signal.index()] =
            priced.cost / self.expected_users[signal.node().index()].max(1.0);
    }

    /// The best gate for each phase of a node.
    fn best_gates(&mut self, signal: Signal, measure: Measure) -> [Option<Priced>; 2] {
        let mut best: [Option<(u32, Priced)>; 2] = [None; 2];
        for place in self.cuts.of(signal.node()) {
            for (phase, found) in self.best_of_cut(place, signal, measure).into_iter().enumerate() {
                let Some((late, mut priced)) = found else { continue };
                // Leaves may share what they revive, which their separate prices count twice.
                if let (Measure::Exact, Choice::Gate(matched)) = (measure, priced.choice) {
                    priced.cost = self.apply::<true>(matched) as f32;
                    self.apply::<false>(matched);
                }
                if best[phase].is_none_or(|(least, old)| (late, priced.cost) < (least, old.cost)) {
                    best[phase] = Some((late, priced));
                }
            }
        }
        best.map(|found| found.map(|(_, priced)| priced))
    }

    fn best_of_cut(
        &mut self,
        place: usize,
        signal: Signal,
        measure: Measure,
    ) -> [Option<(u32, Priced)>; 2] {
        let (cut, entries) = self.cuts.all[place].clone();
        let mut prices = [0.0; 16];
        for literal in (0..2 * cut.leaves().len()).filter(|_| !entries.is_empty()) {
            let leaf = cut.leaves()[literal / 2].signal() ^ (literal % 2 == 1);
            prices[literal] = if measure == Measure::Flow {
                self.flows[leaf.index()]
            } else {
                self.exact_price(leaf)
            };
        }
        let mut best: [Option<(u32, Priced)>; 2] = [None; 2];
        for index in entries {
            let entry = self.catalogue.entries[index as usize];
            let (phase, cost) =
                (usize::from(entry.inverted), entry.price(entry.cost as f32, &prices));
            if best[phase].is_some_and(|(late, old)| late == 0 && cost >= old.cost) {
                continue;
            }
            let arrival_of =
                |fanin| self.arrivals[bound(fanin, cut.leaves(), Signal::FALSE).index()];
            let realisation = &self.catalogue.realisations[index as usize];
            let arrival = if self.is_timed {
                Path::through(realisation, &self.catalogue.inverter, arrival_of)
            } else {
                Path::ZERO
            };
            let late = arrival.lateness(self.required[(signal ^ entry.inverted).index()]);
            if best[phase].is_none_or(|(least, old)| (late, cost) < (least, old.cost)) {
                best[phase] = Some((
                    late,
                    Priced {
                        choice: Choice::Gate(Match { cut: place as u32, entry: index }),
                        arrival,
                        cost,
                    },
                ));
            }
        }
        best
    }
}
