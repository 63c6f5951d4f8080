//! Simulation values, and gates compiled for evaluating them.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use logic_core::{Rng, exhaustive_word};
use rustc_hash::FxHashMap;

use crate::mapping::{Gate, Partial};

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

    pub(super) fn set(&mut self, vector: usize, value: bool) {
        let word = &mut self.0[vector / 64];
        *word = *word & !(1 << (vector % 64)) | u64::from(value) << (vector % 64);
    }

    #[inline]
    fn zip(self, other: Self, join: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| join(self.0[word], other.0[word])))
    }
}

macro_rules! bitwise {
    ($($operator:ident $method:ident),*) => {$(
        impl<const W: usize> $operator for Table<W> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.zip(other, u64::$method)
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

/// The shorter sum of products of each gate function met so far, or of its complement.
#[derive(Default)]
pub(super) struct Forms {
    places: FxHashMap<Partial, usize>,
    forms: Vec<Form>,
}

struct Form {
    /// Each cube is a list of pins, each with whether it is complemented.
    cubes: Vec<Vec<(usize, bool)>>,
    complemented: bool,
}

impl Forms {
    pub(super) fn find(&mut self, gate: &Gate) -> usize {
        let function = Partial::complete(gate.fanins().len(), gate.table);
        *self.places.entry(function).or_insert_with(|| {
            let [plain, complement] = [(function, false), (!function, true)]
                .map(|(function, complemented)| Form { cubes: cubes(function), complemented });
            let size = |form: &Form| form.cubes.iter().map(|cube| 1 + cube.len()).sum::<usize>();
            self.forms.push(if size(&complement) < size(&plain) { complement } else { plain });
            self.forms.len() - 1
        })
    }

    /// The output of a gate with the form at `place`, complemented if `inverted`.
    #[inline]
    pub(super) fn evaluate<'a, const W: usize>(
        &self,
        place: usize,
        inverted: bool,
        pin: impl Fn(usize) -> (&'a Table<W>, bool),
    ) -> Table<W> {
        let form = &self.forms[place];
        let mut sum = Table::ZERO;
        for cube in &form.cubes {
            let mut product = !Table::ZERO;
            for &(index, complemented) in cube {
                let (table, flipped) = pin(index);
                product = product & (*table ^ (flipped != complemented));
            }
            sum = sum | product;
        }
        sum ^ (form.complemented != inverted)
    }
}

/// Prime cubes that cover the on-set, each grown from a row that is still uncovered.
fn cubes(function: Partial) -> Vec<Vec<(usize, bool)>> {
    let rows = |cube: &[(usize, bool)]| {
        cube.iter().fold(u64::MAX, |rows, &(pin, low)| {
            rows & (exhaustive_word(pin, 0) ^ u64::from(low).wrapping_neg())
        })
    };
    let (mut cubes, mut open) = (Vec::new(), function.on);
    while open != 0 {
        let mut cube: Vec<_> =
            (0..function.inputs).map(|pin| (pin, open.trailing_zeros() >> pin & 1 == 0)).collect();
        for place in (0..cube.len()).rev() {
            let literal = cube.remove(place);
            if rows(&cube) & function.off != 0 {
                cube.insert(place, literal);
            }
        }
        open &= !rows(&cube);
        cubes.push(cube);
    }
    cubes
}
