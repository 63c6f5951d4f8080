//! Whether divisors separate a node's on-set from its off-set.
//!
//! The divisors chosen so far partition the care set into classes, one for each row of a truth
//! table over them. A class is *mixed* if it has vectors of both sets. When none is, the table is a
//! new function for the node, and its empty classes are don't cares.

use logic_core::NodeId;

use crate::mapping::Partial;
use crate::signature::Table;

/// A class that holds vectors of both kinds.
#[derive(Clone, Copy)]
pub(super) struct Class<const W: usize> {
    on: Table<W>,
    off: Table<W>,
    row: usize,
}

/// The kinds of vector on each side of a divisor, as two bits for where it is 0 and two for 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sides(u8);

const ON: u8 = 1;
const OFF: u8 = 2;
const MIXED: u8 = ON | OFF;

impl Sides {
    fn kinds(self, value: bool) -> u8 {
        self.0 >> (2 * u8::from(value)) & MIXED
    }

    /// Whether no side is mixed.
    pub(super) fn resolves(self) -> bool {
        self.kinds(false) != MIXED && self.kinds(true) != MIXED
    }

    /// Whether some side has vectors of just one kind.
    pub(super) fn controls(self) -> bool {
        [false, true].iter().any(|&value| matches!(self.kinds(value), ON | OFF))
    }
}

impl<const W: usize> Class<W> {
    /// Puts first in `shortlist` the `divisors` that a test on two words does not rule out, and
    /// returns their number. One side at least must be pure, or with `resolving` both.
    #[inline]
    pub(super) fn sieve(
        &self,
        divisors: &[NodeId],
        tables: &[Table<W>],
        resolving: bool,
        shortlist: &mut [NodeId],
    ) -> usize {
        let [on, off] = [&self.on, &self.off].map(Sample::of);
        let (needed, mut count) = (1 + u8::from(resolving), 0);
        for &divisor in divisors {
            let table = &tables[divisor.index()];
            let ([on_low, on_high], [off_low, off_high]) = (on.sides(table), off.sides(table));
            let pure = u8::from(!(on_low & off_low)) + u8::from(!(on_high & off_high));
            // No branch, since which divisors pass cannot be foreseen.
            shortlist[count] = divisor;
            count += usize::from(pure >= needed);
        }
        count
    }

    #[inline]
    pub(super) fn sides(&self, divisor: &Table<W>) -> Sides {
        let seen =
            [self.on & !*divisor, self.off & !*divisor, self.on & *divisor, self.off & *divisor];
        Sides((0..4).fold(0, |bits, kind| bits | u8::from(!seen[kind].is_zero()) << kind))
    }

    /// About how many vectors a controlling divisor settles.
    pub(super) fn settled(&self, divisor: &Table<W>, sides: Sides) -> u32 {
        let pure = u64::from(sides.kinds(true) == MIXED).wrapping_neg();
        let settled = |word: usize| (self.on.0[word] | self.off.0[word]) & (divisor.0[word] ^ pure);
        (0..W.min(4)).map(|word| settled(word).count_ones()).sum()
    }
}

/// The first and the last nonzero word of a set of vectors, each after its index.
struct Sample([(usize, u64); 2]);

impl Sample {
    #[inline]
    fn of<const W: usize>(vectors: &Table<W>) -> Self {
        let is_filled = |word: &u64| *word != 0;
        let places = [vectors.0.iter().position(is_filled), vectors.0.iter().rposition(is_filled)];
        Self(places.map(|place| (place.unwrap_or(0), vectors.0[place.unwrap_or(0)])))
    }

    /// Whether `divisor` is seen at 0, and whether at 1.
    #[inline]
    fn sides<const W: usize>(&self, divisor: &Table<W>) -> [bool; 2] {
        let [(first, a), (last, b)] = self.0;
        let (x, y) = (divisor.0[first % W], divisor.0[last % W]);
        [a & !x | b & !y != 0, a & x | b & y != 0]
    }
}

/// The rows that are settled, and the classes that are not.
#[derive(Clone, Default)]
pub(super) struct Split<const W: usize> {
    pub(super) function: Partial,
    pub(super) mixed: Vec<Class<W>>,
}

impl<const W: usize> Split<W> {
    /// The one class of no divisors.
    pub(super) fn start(&mut self, on: Table<W>, off: Table<W>) {
        self.function = Partial::default();
        self.mixed.clear();
        self.mixed.push(Class { on, off, row: 0 });
    }

    /// Becomes `coarser` with one more divisor.
    pub(super) fn refine(&mut self, coarser: &Self, divisor: &Table<W>) {
        self.function = coarser.widened();
        self.mixed.clear();
        for (class, value) in coarser.mixed.iter().flat_map(|class| [(class, false), (class, true)])
        {
            let (side, row) =
                (*divisor ^ !value, class.row | usize::from(value) << coarser.function.inputs);
            let (on, off) = (class.on & side, class.off & side);
            match (on.is_zero(), off.is_zero()) {
                (false, false) => self.mixed.push(Class { on, off, row }),
                (false, true) => self.function.on |= 1 << row,
                (true, false) => self.function.off |= 1 << row,
                (true, true) => {}
            }
        }
    }

    /// The function that one more divisor gives, if it leaves no class mixed.
    #[inline]
    pub(super) fn completed(&self, divisor: &Table<W>) -> Option<Partial> {
        let mut function = self.widened();
        for class in &self.mixed {
            let sides = Some(class.sides(divisor)).filter(|sides| sides.resolves())?;
            for value in [false, true] {
                let row = class.row | usize::from(value) << self.function.inputs;
                function.on |= u64::from(sides.kinds(value) == ON) << row;
                function.off |= u64::from(sides.kinds(value) == OFF) << row;
            }
        }
        Some(function)
    }

    /// The settled rows, which stay as they are on both sides of the next divisor.
    fn widened(&self) -> Partial {
        let Partial { inputs, on, off } = self.function;
        let doubled = |rows: u64| rows | rows << (1 << inputs);
        Partial { inputs: inputs + 1, on: doubled(on), off: doubled(off) }
    }
}
