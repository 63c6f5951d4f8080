//! The steps that each output may take, out of one budget for all.

/// What one run of the search may spend.
#[derive(Clone, Copy)]
pub(super) struct Work {
    /// On both stages of annealing.
    pub(super) anneal: u64,
    /// On one beam search.
    pub(super) beam: u64,
}

/// A run spends at most the steps of this many beam searches.
pub(super) const BEAMS: u64 = 4;
/// The most steps that one run anneals for, at effort 1.
const MOST_ANNEAL: u64 = 24_000_000;
/// The variables and widths past which more steps were seen to pay less than more runs.
const ANNEAL_WIDTH: u64 = 36;
const BEAM_VARIABLES: u64 = 13;
const BEAM_WIDTH: u64 = 28;
/// A narrower beam gets the steps of this width, with which it is close to exhaustive.
const LEAST_BEAM_WIDTH: u64 = 12;

impl Work {
    /// What a run can use at effort 1, on a function whose best array so far has `width` columns.
    pub(super) fn wanted(variables: usize, width: usize) -> Self {
        let (rows, width) = (variables as u64, width as u64);
        // A move relates two rows, and costs a share of the array. The beam alone does well on narrow
        // arrays, which the second factor of the width stands for.
        let anneal = rows.saturating_pow(3).saturating_mul(2 * width.min(ANNEAL_WIDTH).pow(2));
        // Each row chooses among the variables that are left, and among the columns.
        let choices = rows.min(BEAM_VARIABLES) * width.clamp(LEAST_BEAM_WIDTH, BEAM_WIDTH);
        Self { anneal: anneal.min(MOST_ANNEAL), beam: 30 * choices.pow(2) }
    }

    /// The part of this that a first look takes.
    pub(super) fn scouting(self) -> Self {
        Self { anneal: self.anneal / 16, beam: self.beam / 2 }
    }

    fn total(self) -> u64 {
        self.anneal + BEAMS * self.beam
    }

    /// This, times `numerator / denominator`.
    pub(super) fn scaled(self, numerator: u64, denominator: u64) -> Self {
        let scale = |steps| u128::from(steps) * u128::from(numerator) / u128::from(denominator);
        Self { anneal: scale(self.anneal) as u64, beam: scale(self.beam) as u64 }
    }
}

/// Cuts the largest `wants` down to one level, at which they all come to `budget` at most.
pub(super) fn share(wants: &mut [Work], mut budget: u64) {
    let mut rising = Vec::from_iter(wants.iter_mut());
    rising.sort_by_key(|want| want.total());
    let count = rising.len();
    for (served, want) in rising.into_iter().enumerate() {
        let level = budget / (count - served) as u64;
        if want.total() > level {
            *want = want.scaled(level, want.total());
        }
        budget -= want.total();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_wants_are_met_and_large_ones_split_the_rest() {
        let mut wants = [900, 10, 500].map(|anneal| Work { anneal, beam: 0 });
        share(&mut wants, 410);
        assert_eq!(wants.map(Work::total), [200, 10, 200]);
    }
}
