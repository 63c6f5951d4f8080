//! Simulation signatures: the values of a signal under a fixed number of input vectors.

use std::iter::successors;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use logic_core::Rng;

/// A signal's value under `64 * W` vectors.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Table<const W: usize>(pub(crate) [u64; W]);

impl<const W: usize> Table<W> {
    pub(crate) const ZERO: Self = Self([0; W]);
    pub(crate) const VECTORS: usize = 64 * W;

    /// Whether there is room for every vector of `count` inputs.
    pub(crate) fn holds_all(count: usize) -> bool {
        count <= Self::VECTORS.ilog2() as usize
    }

    /// Every vector of `count` inputs, shuffled so that most comparisons end at the first word.
    pub(crate) fn exhaustive(count: usize) -> Vec<Self> {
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
    pub(crate) fn random(count: usize, rng: &mut Rng) -> Vec<Self> {
        let mut word = || {
            let (a, b, c) = (rng.word(), rng.word(), rng.word());
            a & (b & c | !0x0f0f_0000_0f0f_0000)
                | b & c & 0xf0f0_0000_f0f0_0000
                | (b | c) & 0xf000_0000_f000_0000
        };
        (0..count).map(|_| Self(std::array::from_fn(|_| word()))).collect()
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// The chance that two of the vectors give different values. Glitches are not counted.
    pub(crate) fn activity(&self) -> f64 {
        let ones = self.0.iter().map(|word| word.count_ones()).sum::<u32>();
        let share = f64::from(ones) / Self::VECTORS as f64;
        2.0 * share * (1.0 - share)
    }

    #[inline]
    pub(crate) fn get(&self, vector: usize) -> bool {
        self.0[vector / 64] >> (vector % 64) & 1 == 1
    }

    /// The first vector with the value 1 from `start` on, counted round the end.
    #[inline]
    pub(crate) fn one_from(&self, start: usize) -> Option<usize> {
        one_from(W, start, |word| self.0[word])
    }

    pub(crate) fn set(&mut self, vector: usize, value: bool) {
        let word = &mut self.0[vector / 64];
        *word = *word & !(1 << (vector % 64)) | u64::from(value) << (vector % 64);
    }
}

/// A 1 among so many words, at or soon after the place `start`, counted round the end.
#[inline]
pub(crate) fn one_from(words: usize, start: usize, word: impl Fn(usize) -> u64) -> Option<usize> {
    let (first, bit) = (start / 64, start % 64);
    let index = (first..words).chain(0..first).find(|&index| word(index) != 0)?;
    Some(64 * index + (word(index).rotate_right(bit as u32).trailing_zeros() as usize + bit) % 64)
}

/// The places of the ones of `word`, from the lowest.
#[inline]
pub(crate) fn ones(word: u64) -> impl Iterator<Item = usize> {
    let some = |word: u64| (word != 0).then_some(word);
    successors(some(word), move |word| some(word & (word - 1)))
        .map(|it| it.trailing_zeros() as usize)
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
