//! Simulation signatures, and the ISOPs by which gates are simulated.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use logic_core::truth::cofactor;
use logic_core::{Cover, Rng, Signal};
use rustc_hash::FxHashMap;

use crate::isop::isop;
use crate::mapping::{Gate, MOST_PINS, Partial};

/// A signal's value under `64 * W` vectors.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Table<const W: usize>(pub(super) [u64; W]);

impl<const W: usize> Table<W> {
    pub(super) const ZERO: Self = Self([0; W]);
    pub(super) const VECTORS: usize = 64 * W;

    /// Every vector of `count` inputs, shuffled so that most comparisons end at the first word.
    pub(super) fn exhaustive(count: usize) -> Vec<Self> {
        // An odd multiplier and a shift each permute the rows.
        let row = |vector: usize| {
            let spread = vector * 0x2a5 % Self::VECTORS;
            spread ^ spread >> 5
        };
        let column = |input| {
            Self(std::array::from_fn(|word| {
                (0..64)
                    .fold(0, |bits, bit| bits | (row(64 * word + bit) as u64 >> input & 1) << bit)
            }))
        };
        (0..count).map(column).collect()
    }

    /// Random vectors, of which some have mostly zeros and some mostly ones.
    pub(super) fn random(count: usize, rng: &mut Rng) -> Vec<Self> {
        let mut word = || {
            let (a, b, c) = (rng.word(), rng.word(), rng.word());
            a & (b & c | !0x0f0f_0000_0f0f_0000)
                | b & c & 0xf0f0_0000_f0f0_0000
                | (b | c) & 0xf000_0000_f000_0000
        };
        (0..count).map(|_| Self(std::array::from_fn(|_| word()))).collect()
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// The chance that two of the vectors give different values. Glitches are not counted.
    pub(super) fn activity(&self) -> f64 {
        let ones = self.0.iter().map(|word| word.count_ones()).sum::<u32>();
        let share = f64::from(ones) / Self::VECTORS as f64;
        2.0 * share * (1.0 - share)
    }

    pub(super) fn set(&mut self, vector: usize, value: bool) {
        let word = &mut self.0[vector / 64];
        *word = *word & !(1 << (vector % 64)) | u64::from(value) << (vector % 64);
    }
}

macro_rules! bitwise {
    ($($operator:ident $method:ident),*) => {$(
        impl<const W: usize> $operator for Table<W> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}
bitwise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const W: usize> BitXor<bool> for Table<W> {
    type Output = Self;

    #[inline]
    fn bitxor(self, complement: bool) -> Self {
        self ^ Self([u64::from(complement).wrapping_neg(); W])
    }
}

impl<const W: usize> Not for Table<W> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self ^ true
    }
}

/// For each gate function met so far, the shorter of its ISOP and that of its complement.
#[derive(Default)]
pub(super) struct Isops {
    places: FxHashMap<Partial, u32>,
    /// Each with whether it is of the complement.
    covers: Vec<(Cover, bool)>,
}

impl Isops {
    /// The place of the ISOP of `gate`.
    pub(super) fn find(&mut self, gate: &Gate) -> u32 {
        let pins = gate.fanins().len();
        *self.places.entry(Partial::complete(pins, gate.table)).or_insert_with(|| {
            let table =
                (pins..MOST_PINS).fold(gate.table, |table, pin| cofactor(table, pin, false));
            let phases = [(table, false), (!table, true)].into_iter();
            let covers =
                phases.filter_map(|(table, phase)| Some((isop([table], pins, usize::MAX)?, phase)));
            let size =
                |cover: &Cover| cover.iter().map(|cube| 1 + cube.literals().len()).sum::<usize>();
            self.covers.extend(covers.min_by_key(|(cover, _)| size(cover)));
            self.covers.len() as u32 - 1
        })
    }

    /// The output of a gate on `fanins` with the ISOP at `place`, given the table of each node.
    #[inline]
    pub(super) fn evaluate<'a, const W: usize>(
        &self,
        place: u32,
        fanins: &[Signal],
        table_of: impl Fn(usize) -> &'a Table<W>,
    ) -> Table<W> {
        let (cover, complemented) = &self.covers[place as usize];
        let mut sum = Table::ZERO;
        for cube in cover {
            let mut product = !Table::ZERO;
            for literal in cube.literals() {
                let fanin = fanins[literal.variable()] ^ !literal.value();
                product = product & (*table_of(fanin.node().index()) ^ fanin.is_complemented());
            }
            sum = sum | product;
        }
        sum ^ *complemented
    }
}
