//! The choices that determine an array, and the moves between them.

use logic_core::Rng;

/// Everything that the placement does not decide for itself.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Config {
    /// The rows from the top. If they are fewer than the inputs, padding goes above them.
    pub(super) rows: Vec<RowConfig>,
    /// Whether the first tap lies an odd number of columns from the left border.
    pub(super) odd: bool,
    /// The number of top rows that merge nothing and fan out as a tree, which can always be placed.
    pub(super) fanned: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct RowConfig {
    pub(super) variable: u32,
    /// The value at which active nodes conduct to the left.
    pub(super) left: bool,
    /// Bit `k % 8` forbids the row's `k`-th possible merge.
    pub(super) apart: u8,
}

impl RowConfig {
    /// A row of an input that the function ignores. It gives the nets room to move sideways.
    pub(super) const SPARE: Self = Self::new(u32::MAX - 1);

    pub(super) const fn new(variable: u32) -> Self {
        Self { variable, left: true, apart: 0 }
    }

    /// The cofactors for 0 and for 1, as the left child and the right one.
    #[inline]
    pub(super) fn sides<T: Copy>(self, halves: [T; 2]) -> [T; 2] {
        [self.left, !self.left].map(|value| halves[usize::from(value)])
    }

    /// Whether both rows give the same children in the same order.
    pub(super) fn unfolds_as(self, other: Self) -> bool {
        (self.variable, self.left) == (other.variable, other.left)
    }

    pub(super) fn is_spare(self) -> bool {
        self.variable == Self::SPARE.variable
    }
}

impl Config {
    /// Becomes `other` without allocating.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.rows.clone_from(&other.rows);
        (self.odd, self.fanned) = (other.odd, other.fanned);
    }

    /// A random move: shifts, swaps, rotates or reverses rows, or flips their polarities. Half of
    /// the moves reach at most three rows. There must be at least two rows.
    pub(super) fn reorder(&mut self, rng: &mut Rng) {
        let count = self.rows.len();
        let first = rng.below(count);
        let reach = if rng.coin() { count - 1 } else { (count - 1).min(3) };
        let distance = 1 + rng.below(reach);
        let second = (first + if rng.coin() { distance } else { count - distance }) % count;
        let flip = |row: &mut RowConfig| row.left = !row.left;
        let kind = rng.below(16);
        if kind < 9 && rng.below(3) == 0 {
            flip(&mut self.rows[first]);
        }
        let range = &mut self.rows[first.min(second)..=first.max(second)];
        match kind {
            0..6 if first < second => range.rotate_left(1),
            0..6 => range.rotate_right(1),
            6..9 => range.swap(0, range.len() - 1),
            9..11 => range.rotate_left(1 + rng.below(range.len() - 1)),
            11 => range.reverse(),
            12 => range.iter_mut().for_each(flip),
            13 => self.rows[first..].iter_mut().for_each(flip),
            _ => flip(&mut self.rows[first]),
        }
    }

    /// A random move that may also add or drop a spare row, up to `height`, or change the merges.
    pub(super) fn mutate(&mut self, height: usize, rng: &mut Rng) {
        let at = rng.below(self.rows.len());
        self.odd ^= rng.below(4) == 0;
        match rng.below(20) {
            0 if self.rows.len() < height => self.rows.insert(at, RowConfig::SPARE),
            1..5 if self.rows[at].is_spare() => drop(self.rows.remove(at)),
            5 | 6 if self.fanned > 0 => self.fanned = rng.below(self.fanned),
            5..10 if self.rows[at].apart != 0 => self.rows[at].apart = 0,
            5 => self.rows[at].apart = 1 << rng.below(3),
            6 => self.rows[at].apart = rng.word() as u8,
            _ => self.reorder(rng),
        }
    }

    /// Forbids merges above `row`, where the placement failed. Repeating this fans out every row,
    /// so the placement succeeds in the end.
    pub(super) fn relax(&mut self, row: usize) {
        let above = self.rows.iter_mut().take(row + 1).skip(self.fanned);
        match above.rev().find(|row| row.apart != u8::MAX) {
            Some(row) => row.apart = u8::MAX,
            None => self.fanned = row.max(self.fanned) + 1,
        }
    }
}
