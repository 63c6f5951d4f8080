//! A technology that is a finite list of gates.
//!
//! Each gate is placed on the inputs in every order and phase, alone and, on few inputs, behind a
//! second gate. The tables for a number of inputs are made when they are first asked for.

use std::sync::OnceLock;

use logic_core::{Signal, exhaustive_word};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Gate, MOST_PINS, Partial, Realisation, Technology, Tuning};

/// A [`Technology`] of the given gates.
pub struct Stock {
    gates: Vec<Gate>,
    inverter: Gate,
    tuning: Tuning,
    /// By the number of inputs.
    shelves: [OnceLock<Shelf>; MOST_PINS + 1],
}

/// By the number of inputs, the most pins of two gates together.
const PAIR_PINS: [usize; MOST_PINS + 1] = [0, 0, 5, 6, 5, 0, 0];
/// An offer is dropped once this many are as cheap in any surroundings. Keeping a few of the dearer
/// ones lets a search pass through them.
const RIVALS: usize = 2;

impl Stock {
    /// Each of `gates` must have two pins or more, on the inputs where [`Gate::new`] puts them.
    pub fn new(gates: Vec<Gate>, inverter: Gate, tuning: Tuning) -> Self {
        Self { gates, inverter, tuning, shelves: Default::default() }
    }

    fn shelf(&self, inputs: usize) -> &Shelf {
        self.shelves[inputs].get_or_init(|| {
            let mut offers: FxHashMap<u64, Vec<Offer>> = FxHashMap::default();
            let mut offer = |table: u64, inner: Option<Gate>, outer: Gate| {
                if (0..inputs).all(|input| Partial::complete(inputs, table).reads(input)) {
                    let realisation = Realisation { inner, outer, inverted: false };
                    let known = offers.entry(table & Partial::rows(inputs)).or_default();
                    known.push(Offer::new(realisation, &self.inverter));
                }
            };
            let sources: Vec<Signal> = (0..inputs).map(Realisation::input).collect();
            for (table, gate) in self.placements(&sources, |pins| pins == inputs) {
                offer(table, None, gate);
            }
            self.pairs(sources, offer);
            let mut shelf: Vec<_> = offers.into_iter().collect();
            shelf.sort_unstable_by_key(|&(table, _)| table);
            let thinned = |(table, offers): (u64, Vec<_>)| (table, self.thinned(offers));
            let (tables, offers) = shelf.into_iter().map(thinned).unzip();
            Shelf { tables, offers }
        })
    }

    fn pairs(&self, mut sources: Vec<Signal>, mut offer: impl FnMut(u64, Option<Gate>, Gate)) {
        let inputs = sources.len();
        let most = PAIR_PINS[inputs].min(self.tuning.pair_pins);
        let inners = self.placements(&sources, |pins| pins + 2 <= most);
        sources.push(Realisation::INNER);
        for (table, outer) in self.placements(&sources, |pins| pins + 2 <= most) {
            if outer.fanins().iter().any(|fanin| fanin.regular() == Realisation::INNER) {
                let (low, high) = (table, table >> (1 << inputs));
                let fits = |gate: &Gate| gate.fanins().len() + outer.fanins().len() <= most;
                for &(select, inner) in inners.iter().filter(|(_, inner)| fits(inner)) {
                    offer(select & high | !select & low, Some(inner), outer);
                }
            }
        }
    }

    /// The distinct ways to put gates on `sources` in any phase, with their tables over those.
    fn placements(&self, sources: &[Signal], takes: impl Fn(usize) -> bool) -> Vec<(u64, Gate)> {
        let mut placements = Vec::new();
        for gate in self.gates.iter().filter(|gate| takes(gate.fanins().len())) {
            let pins = gate.fanins().len();
            let mut seen = FxHashSet::default();
            for order in selections(pins, sources.len()) {
                let words = order.iter().map(|&source| exhaustive_word(source, 0));
                let table = gate.evaluate(&[0].into_iter().chain(words).collect::<Vec<_>>());
                for flips in 0..1u8 << pins {
                    let is_flipped = |pin: usize| flips >> pin & 1 == 1;
                    let flipped = (0..pins).filter(|&pin| is_flipped(pin));
                    let table = flipped.fold(table, |table, pin| flip(table, order[pin]));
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

    /// The offers that few others beat, the cheapest first.
    fn thinned(&self, mut offers: Vec<Offer>) -> Vec<Offer> {
        offers
            .sort_by_key(|offer| (offer.cost, offer.needs.count_ones(), offer.way.inner.is_some()));
        let mut kept: Vec<Offer> = Vec::new();

        for offer in offers {
            let mut rivals = kept.iter().filter(|rival| rival.beats(&offer, &self.inverter));
            if rivals.nth(RIVALS - 1).is_none() {
                kept.push(offer);
            }
        }
        kept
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
        let shelf = self.shelf(function.inputs);
        let mut offers = Vec::new();
        for (function, inverted) in [(function, false), (!function, true)] {
            let found = shelf.admitted_by(function).flatten();
            offers.extend(
                found.map(|&offer| Offer { way: Realisation { inverted, ..offer.way }, ..offer }),
            );
        }
        self.thinned(offers).into_iter().map(|offer| offer.way).collect()
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }
}

/// The offers for each truth table of some number of inputs. The tables rise.
struct Shelf {
    tables: Vec<u64>,
    offers: Vec<Vec<Offer>>,
}

impl Shelf {
    fn admitted_by(&self, function: Partial) -> impl Iterator<Item = &Vec<Offer>> {
        let first = self.tables.partition_point(|&table| table < function.on);
        let most = !function.off & Partial::rows(function.inputs);
        let places = first..self.tables.partition_point(|&table| table <= most);
        places
            .filter(move |&place| function.admits(self.tables[place]))
            .map(|place| &self.offers[place])
    }
}

#[derive(Clone, Copy)]
struct Offer {
    way: Realisation,
    cost: u32,
    needs: u16,
}

impl Offer {
    fn new(way: Realisation, inverter: &Gate) -> Self {
        Self { way, cost: way.cost(inverter), needs: way.needs() }
    }

    /// Whether this costs no more than `other`, whichever phases are at hand. A single gate must
    /// also be beaten for speed.
    fn beats(&self, other: &Self, inverter: &Gate) -> bool {
        let inverters = (self.needs & !other.needs).count_ones()
            + u32::from(self.way.inverted != other.way.inverted);
        let (ours, theirs) = (&self.way.outer, &other.way.outer);
        let is_as_fast = self.way.inner.is_none()
            && inverters == 0
            && ours.delay <= theirs.delay
            && ours.series <= theirs.series
            && literals(ours)[1] & !literals(theirs)[1] == 0;
        self.cost + inverters * inverter.cost <= other.cost
            && (other.way.inner.is_some() || is_as_fast)
    }
}

/// The signals that `gate` needs, and those on its channels, as sets of bits.
fn literals(gate: &Gate) -> [u16; 2] {
    let mut sets = [0; 2];
    gate.for_each_need(|signal, is_channel| {
        sets[0] |= 1 << signal.index();
        sets[1] |= u16::from(is_channel) << signal.index();
    });
    sets
}

/// Every list of `count` distinct numbers below `bound`.
fn selections(count: usize, bound: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |lists, _| {
        let longer = |list: &Vec<usize>| {
            let unused = (0..bound).filter(|number| !list.contains(number));
            unused.map(|number| [&list[..], &[number]].concat()).collect::<Vec<_>>()
        };
        lists.iter().flat_map(longer).collect()
    })
}

/// The table with one variable complemented.
fn flip(table: u64, variable: usize) -> u64 {
    let (high, distance) = (exhaustive_word(variable, 0), 1 << variable);
    (table & high) >> distance | (table & !high) << distance
}
