//! A technology that is a finite library of gates, matched through a table of supergates.
//!
//! Each gate is placed on the inputs in every order and phase, so a match needs no NPN
//! canonisation. On up to four inputs, one gate may also feed another: the pair is a supergate.
//! The table for each number of inputs is made when it is first needed.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use logic_core::{Signal, exhaustive_word, truth};
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::Drive;

use super::matches::Entry;
use super::{Gate, Loads, MOST_PINS, Partial, Realisation, Role, Technology, Tuning};

/// A [`Technology`] of the given gates.
#[doc(alias("gate library", "supergate library"))]
pub struct Stock {
    gates: Vec<Gate>,
    multi_output_cells: Vec<Vec<Gate>>,
    inverter: Gate,
    tuning: Tuning,
    loads: Option<Arc<Loads>>,
    /// By the number of inputs.
    tables: [OnceLock<MatchTable>; MOST_PINS + 1],
}

/// Truth tables in rising order, and the supergates of each.
type MatchTable = (Vec<u64>, Vec<Vec<Supergate>>);
/// One or two gates with their figures.
type Supergate = (Entry, Realisation);

/// By the number of inputs, the most pins of two gates together.
const PAIR_PINS: [usize; MOST_PINS + 1] = [0, 0, 5, 6, 5, 0, 0];
/// The most inputs of a gate that is on both phases of some. Each more has seven times the ways.
const DUAL_RAIL_INPUTS: usize = 4;
/// A supergate is dropped once this many others dominate it. Keeping a few dominated ones gives the
/// annealer uphill moves; each costs time in every move.
const RIVALS: usize = 2;

impl Stock {
    /// Each of `gates` must have two pins or more, on the inputs where [`Gate::new`] puts them.
    /// A [`Role::Instance`] is followed by its outputs.
    pub fn new(gates: Vec<Gate>, inverter: Gate, tuning: Tuning) -> Self {
        let (gates, parts): (_, Vec<_>) = gates.into_iter().partition(|it| it.role == Role::Cell);
        let cells = parts.chunk_by(|_, next| next.role == Role::Output);
        let multi_output_cells = cells.map(<[_]>::to_vec).collect();
        Self {
            gates,
            multi_output_cells,
            inverter,
            tuning,
            loads: None,
            tables: Default::default(),
        }
    }

    /// Gates whose delays and costs depend on their [`Loads`]. The first is the inverter, and each is
    /// at the place of its kind. `ports` are the source of an input, and the load on an output.
    ///
    /// At an `energy_share` of 0 the gates' own costs count, and at 1 the switched capacitance.
    pub fn under_loads(
        mut gates: Vec<(Gate, Drive)>,
        ports: (Drive, f64),
        energy_share: f64,
        tuning: Tuning,
    ) -> Self {
        let own_cost = gates[0].0.cost.max(1) as f32;
        let loads = Loads::new(&mut gates, ports, energy_share, tuning.fanout.into());
        let (inverter, others) = (gates[0].0, gates[1..].iter().map(|&(gate, _)| gate).collect());
        let tuning = tuning.with_unit(tuning.unit * inverter.cost as f32 / own_cost);
        Self { loads: Some(Arc::new(loads)), ..Self::new(others, inverter, tuning) }
    }

    fn match_table(&self, inputs: usize) -> MatchTable {
        let mut found: FxHashMap<u64, Vec<Supergate>> = FxHashMap::default();
        let mut add = |table: u64, inner: Option<Gate>, outer: Gate| {
            let function = Partial::complete(inputs, table);
            if (0..inputs).all(|input| function.reads(input)) {
                let gates = Realisation { inner, outer, inverted: false };
                found
                    .entry(function.on)
                    .or_default()
                    .push((Entry::of(&gates, &self.inverter), gates));
            }
        };
        let mut sources: Vec<Signal> = (0..inputs).map(Realisation::input).collect();
        for (table, gate) in self.placements(&sources, |pins| pins == inputs) {
            add(table, None, gate);
        }
        if self.tuning.dual_rail && inputs <= DUAL_RAIL_INPUTS {
            self.dual_rail(&sources).into_iter().for_each(|(table, gate)| add(table, None, gate));
        }
        let most = PAIR_PINS[inputs].min(self.tuning.pair_pins);
        let inners = self.placements(&sources, |pins| pins + 2 <= most);
        sources.push(Realisation::INNER);
        for (table, outer) in self.placements(&sources, |pins| pins + 2 <= most) {
            if outer.fanins().iter().any(|fanin| fanin.regular() == Realisation::INNER) {
                let (low, high) = (table, table >> (1 << inputs));
                let fits = |gate: &Gate| gate.fanins().len() + outer.fanins().len() <= most;
                for &(select, inner) in inners.iter().filter(|(_, inner)| fits(inner)) {
                    add(select & high | !select & low, Some(inner), outer);
                }
            }
        }
        let mut rows = Vec::from_iter(found);
        rows.sort_unstable_by_key(|&(table, _)| table);
        rows.into_iter().map(|(table, supergates)| (table, self.pruned(supergates))).unzip()
    }

    /// The distinct ways to put gates on `sources` in any phase, with their tables over those.
    fn placements(&self, sources: &[Signal], takes: impl Fn(usize) -> bool) -> Vec<(u64, Gate)> {
        let mut placements = Vec::new();
        for gate in self.gates.iter().filter(|gate| takes(gate.fanins().len())) {
            let pins = gate.fanins().len();
            let mut seen = FxHashSet::default();
            for order in (0..sources.len()).permutations(pins) {
                let words = order.iter().map(|&source| exhaustive_word(source, 0));
                let table = gate.evaluate(&[0].into_iter().chain(words).collect::<Vec<_>>());
                for flips in 0..1u8 << pins {
                    let is_flipped = |pin: usize| flips >> pin & 1 == 1;
                    let flipped = (0..pins).filter(|&pin| is_flipped(pin));
                    let table = flipped.fold(table, |table, pin| truth::flip(table, order[pin]));
                    let placed = gate.rewired(|fanin| {
                        let pin = fanin.node().index() - 1;
                        sources[order[pin]] ^ is_flipped(pin)
                    });
                    if seen.insert((table, literals(&placed))) {
                        placements.push((table, placed));
                    } else if flips == 0 {
                        // The gate is symmetric, and this order only repeats another.
                        break;
                    }
                }
            }
        }
        placements
    }

    /// The same for gates with more pins than there are `sources`, each pin on another literal.
    fn dual_rail(&self, sources: &[Signal]) -> Vec<(u64, Gate)> {
        let literals = Vec::from_iter(sources.iter().flat_map(|&source| [source, !source]));
        let words = (0..sources.len()).map(|source| exhaustive_word(source, 0));
        let words = Vec::from_iter([0].into_iter().chain(words));
        let (mut placements, mut seen) = (Vec::new(), FxHashSet::default());
        for gate in self.gates.iter().filter(|it| it.fanins().len() > sources.len() && it.dual == 0)
        {
            let pins = gate.fanins().len();
            let symmetric = Vec::from_iter(gate.symmetric_pins());
            let is_sorted =
                |order: &Vec<usize>| symmetric.iter().all(|&(a, b)| order[a] < order[b]);
            for order in (0..literals.len()).permutations(pins).filter(is_sorted) {
                let placed = gate.rewired(|fanin| literals[order[fanin.node().index() - 1]]);
                let table = placed.evaluate(&words);
                if seen.insert((gate.kind, table, self::literals(&placed))) {
                    placements.push((table, placed));
                }
            }
        }
        placements
    }

    /// The supergates that few others dominate, the cheapest first.
    fn pruned(&self, mut supergates: Vec<Supergate>) -> Vec<Supergate> {
        supergates.sort_by_key(|(entry, gates)| {
            (entry.cost, entry.needs.count_ones(), gates.inner.is_some())
        });
        let mut kept: Vec<Supergate> = Vec::new();
        for supergate in supergates {
            let mut rivals = kept.iter().filter(|rival| self.dominates(rival, &supergate));
            if rivals.nth(RIVALS - 1).is_none() {
                kept.push(supergate);
            }
        }
        kept
    }

    /// Whether the first costs no more than the second, whichever phases are at hand. To dominate a
    /// single gate it must also be as fast.
    fn dominates(&self, (a, ours): &Supergate, (b, theirs): &Supergate) -> bool {
        let inverters = (a.needs & !b.needs).count_ones() + u32::from(a.inverted != b.inverted);
        let is_as_fast = ours.inner.is_none()
            && inverters == 0
            && ours.outer.delay <= theirs.outer.delay
            && ours.outer.series <= theirs.outer.series
            && literals(&ours.outer)[1] & !literals(&theirs.outer)[1] == 0;
        a.cost + inverters * self.inverter.cost <= b.cost && (theirs.inner.is_some() || is_as_fast)
    }
}

impl Technology for Stock {
    fn inverter(&self) -> Gate {
        self.inverter
    }

    fn most_inputs(&self) -> usize {
        self.gates.iter().map(|gate| gate.fanins().len()).fold(4, usize::max)
    }

    fn realisations(&self, function: Partial) -> Vec<Realisation> {
        let inputs = function.inputs;
        let (tables, supergates) = self.tables[inputs].get_or_init(|| self.match_table(inputs));
        let mut found = Vec::new();
        for (function, inverted) in [(function, false), (!function, true)] {
            // As numbers, the admitted tables lie between the on-set and the off-set's complement.
            let first = tables.partition_point(|&table| table < function.on);
            let end =
                tables.partition_point(|&table| table <= !function.off & Partial::rows(inputs));
            let places = (first..end).filter(|&place| function.admits(tables[place]));
            for &(entry, gates) in places.flat_map(|place| &supergates[place]) {
                found.push((Entry { inverted, ..entry }, Realisation { inverted, ..gates }));
            }
        }
        self.pruned(found).into_iter().map(|(_, gates)| gates).collect()
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn loads(&self) -> Option<Arc<Loads>> {
        self.loads.clone()
    }

    fn multi_output_cells(&self) -> &[Vec<Gate>] {
        &self.multi_output_cells
    }
}

/// The signals that `gate` needs, and those on its channels, as sets of bits.
fn literals(gate: &Gate) -> [u16; 2] {
    let mut sets = [0; 2];
    gate.for_each_need(|signal, _, is_channel| {
        sets[0] |= 1 << signal.index();
        sets[1] |= u16::from(is_channel) << signal.index();
    });
    sets
}
