//! A memory of a technology's answers.

use std::ops::Range;

use logic_core::{NodeId, Signal};
use rustc_hash::FxHashMap;

use super::{Gate, Partial, Realisation, Technology};

pub(super) struct Catalogue<'a> {
    technology: &'a dyn Technology,
    pub(super) inverter: Gate,
    pub(super) most_inputs: usize,
    known: FxHashMap<Partial, Range<u32>>,
    /// What the inner loops read of each realisation. Those of one function rise in cost.
    pub(super) entries: Vec<Entry>,
    pub(super) realisations: Vec<Realisation>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) cost: u32,
    needs: u16,
    pub(super) inverted: bool,
}

impl Entry {
    /// Its cost with that of each literal that it needs, by the order of [`Realisation::needs`].
    #[inline]
    pub(super) fn price<T: Copy + std::ops::Add<Output = T>>(
        self,
        own: T,
        literals: &[T; 16],
    ) -> T {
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

/// What a fanin of a realisation stands for, given the node of each input and the inner signal.
#[inline]
pub(super) fn bound(fanin: Signal, leaves: &[NodeId], inner: Signal) -> Signal {
    leaves.get(fanin.node().index() - 1).map_or(inner, |leaf| leaf.signal())
        ^ fanin.is_complemented()
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(technology: &'a dyn Technology) -> Self {
        Self {
            technology,
            inverter: technology.inverter(),
            most_inputs: technology.most_inputs().clamp(2, super::MOST_PINS),
            known: FxHashMap::default(),
            entries: Vec::new(),
            realisations: Vec::new(),
        }
    }

    /// Forgets everything if the memory has grown large. No place may be in use.
    pub(super) fn trim(&mut self) {
        if self.entries.len() + self.known.len() > 500_000 {
            *self = Self::new(self.technology);
        }
    }

    /// The places of the entries for `function`.
    #[inline]
    pub(super) fn find(&mut self, function: Partial) -> Range<usize> {
        let places = self.known.entry(function).or_insert_with(|| {
            let mut found = self.technology.realisations(function);
            found.sort_by_key(|realisation| realisation.cost(&self.inverter));
            let start = self.entries.len() as u32;
            self.entries.extend(found.iter().map(|realisation| Entry {
                cost: realisation.cost(&self.inverter),
                needs: realisation.needs(),
                inverted: realisation.inverted,
            }));
            self.realisations.extend(found);
            start..self.entries.len() as u32
        });
        places.start as usize..places.end as usize
    }
}
