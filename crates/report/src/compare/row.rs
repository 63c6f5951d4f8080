//! The rows of one circuit: one for each contender, or for each point of its front.

use flows::{Comparison, Entry, Figure, Physical, Summary};

pub(super) struct Row<'a> {
    /// The place of the contender in the plan.
    pub(super) contender: usize,
    pub(super) entry: &'a Entry,
    /// Nothing if the run failed.
    pub(super) summary: Option<&'a Summary>,
    /// Its number on a front, from 1.
    pub(super) point: Option<usize>,
    baseline: Option<&'a Entry>,
}

pub(super) fn rows(comparison: &Comparison, subject: usize) -> Vec<Row<'_>> {
    let (entries, mut rows) = (&comparison.entries[subject], Vec::new());
    for (contender, entry) in entries.iter().enumerate() {
        let baseline = comparison.baseline_of(contender).map(|other| &entries[other]);
        let row = |summary, point| Row { contender, entry, summary, point, baseline };
        rows.extend(entry.outcome.is_err().then(|| row(None, None)));
        rows.extend(entry.points().zip(1..).map(|(outcome, number)| {
            row(Some(&outcome.summary), comparison.plan.front.then_some(number))
        }));
    }
    rows
}

impl Row<'_> {
    pub(super) fn value(&self, figure: Figure) -> Option<f64> {
        figure.of(self.summary?)
    }

    pub(super) fn physical(&self) -> Option<&Physical> {
        self.summary?.physical.as_ref()
    }

    /// A figure of the bench over the least that the baseline has, unless that is 0.
    pub(super) fn ratio(&self, figure: Figure) -> Option<f64> {
        Some(self.value(figure)? / self.baseline?.least(figure)?).filter(|ratio| ratio.is_finite())
    }

    /// Whether it opens its entry, and so carries what holds for all of a front.
    pub(super) fn is_first(&self) -> bool {
        self.point.is_none_or(|point| point == 1)
    }
}

/// The figures on the bench of each point of `entry`.
pub(super) fn physicals(entry: &Entry) -> impl Iterator<Item = &Physical> {
    entry.points().filter_map(|outcome| outcome.summary.physical.as_ref())
}
