//! Boolean matching: a cache of the realisations that a technology gives for each function.

use std::ops::{Add, Range};

use logic_core::{NodeId, Signal};
use rustc_hash::FxHashMap;

use super::{Gate, Partial, Path, Realisation, Technology};

pub(super) struct MatchCache<'a> {
    technology: &'a dyn Technology,
    pub(super) inverter: Gate,
    pub(super) most_inputs: usize,
    pub(super) has_multi_output_cells: bool,
    known: FxHashMap<Partial, Range<u32>>,
    /// What the inner loops read of each realisation. Those of one function rise in cost.
    pub(super) entries: Vec<Entry>,
    pub(super) realisations: Vec<Realisation>,
}

/// The entries and functions at which the cache is emptied, to bound its memory.
const CAPACITY: usize = 500_000;

/// The figures of a realisation.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) cost: u32,
    pub(super) needs: u16,
    pub(super) inverted: bool,
}

impl Entry {
    pub(super) fn of(realisation: &Realisation, inverter: &Gate) -> Self {
        let (cost, needs) = (realisation.cost(inverter), realisation.needs());
        Self { cost, needs, inverted: realisation.inverted }
    }

    /// Its cost with that of each literal that it needs, by the order of [`Realisation::needs`].
    #[inline]
    pub(super) fn price<T: Copy + Add<Output = T>>(self, own: T, literals: &[T; 16]) -> T {
        let (mut price, mut needs) = (own, self.needs);
        while needs != 0 {
            price = price + literals[needs.trailing_zeros() as usize % 16];
            needs &= needs - 1;
        }
        price
    }

    /// The signals that it needs, given the node of each input.
    pub(super) fn signals(self, leaves: &[NodeId]) -> impl Iterator<Item = Signal> {
        let literals = (0..2 * leaves.len()).filter(move |literal| self.needs >> literal & 1 == 1);
        literals.map(|literal| leaves[literal / 2].signal() ^ (literal % 2 == 1))
    }
}

/// The signal that a literal of a realisation's inputs stands for, given the node of each input.
#[inline]
pub(super) fn bind(literal: Signal, leaves: &[NodeId]) -> Signal {
    leaves[literal.node().index() - 1].signal() ^ literal.is_complemented()
}

impl<'a> MatchCache<'a> {
    pub(super) fn new(technology: &'a dyn Technology) -> Self {
        Self {
            technology,
            inverter: technology.inverter(),
            most_inputs: technology.most_inputs().clamp(2, super::MOST_PINS),
            has_multi_output_cells: !technology.multi_output_cells().is_empty(),
            known: FxHashMap::default(),
            entries: Vec::new(),
            realisations: Vec::new(),
        }
    }

    /// Empties the cache if it is full. That invalidates every place that `find` has given.
    pub(super) fn trim(&mut self) {
        if self.entries.len() + self.known.len() > CAPACITY {
            *self = Self::new(self.technology);
        }
    }

    /// The places of the entries for `function`.
    #[inline]
    pub(super) fn find(&mut self, function: Partial) -> Range<u32> {
        let places = self.known.entry(function).or_insert_with(|| {
            let mut found = self.technology.realisations(function);
            found.sort_by_key(|realisation| realisation.cost(&self.inverter));
            let start = self.entries.len() as u32;
            self.entries.extend(found.iter().map(|found| Entry::of(found, &self.inverter)));
            self.realisations.extend(found);
            start..self.entries.len() as u32
        });
        places.clone()
    }

    /// The cost of the cheapest of a function's entries, if it has any.
    pub(super) fn least_cost(&self, places: &Range<u32>) -> Option<u32> {
        (!places.is_empty()).then(|| self.entries[places.start as usize].cost)
    }

    /// The arrival time at the result of an entry, given that of each literal of its inputs.
    #[inline]
    pub(super) fn arrival(&self, place: u32, arrival: impl Fn(Signal) -> Path) -> Path {
        let Realisation { inner, outer, .. } = &self.realisations[place as usize];
        let inner = inner.as_ref().map_or(Path::ZERO, |inner| Path::after(inner, &arrival));
        Path::after(outer, |signal| match signal {
            Realisation::INNER => inner,
            _ if signal == !Realisation::INNER => inner.inverted(&self.inverter),
            _ => arrival(signal),
        })
    }
}
