//! Geometric means, and wins and losses. This is where unlike figures are kept apart.
//!
//! A front stands with its least value of each figure, so the fastest is held against the fastest.

use std::mem::discriminant;

use techlib::{CellStyle, DelayUnit, Style, Target};

use super::comparison::{Comparison, Entry};
use crate::outcome::Outcome;
use crate::summary::Summary;

/// A figure of a result. Less is better in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure {
    /// The size. It compares within one unit.
    Cost,
    /// The area of the devices. It compares between all targets that give one.
    Area,
    /// The longest path. It compares within one style of target.
    Depth,
    /// The estimated delay. It compares within one model, and one library if its unit is unknown.
    Delay,
    /// The estimated power. It compares within one model.
    Power,
    /// The area on the [bench](crate::Physical). Like the three below, it compares between all
    /// targets that have physics.
    PhysicalArea,
    /// The delay on the bench.
    PhysicalDelay,
    /// The energy of an operation on the bench.
    Energy,
    /// The static power on the bench.
    Leakage,
}

/// How a contender fares against the baseline, on the circuits that both finished.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// The geometric mean of its figure over the baseline's, where neither is 0.
    pub ratio: Option<f64>,
    /// The circuits on which its figure is less.
    pub wins: usize,
    /// Those on which it is the same.
    pub ties: usize,
    /// Those on which it is greater.
    pub losses: usize,
}

impl Figure {
    /// The figures of the bench that all targets share.
    pub const PHYSICAL: [Self; 4] =
        [Self::PhysicalArea, Self::PhysicalDelay, Self::Energy, Self::Leakage];

    /// Its value in `summary`, if the target has it.
    pub fn of(self, summary: &Summary) -> Option<f64> {
        let physical = summary.physical.as_ref();
        match self {
            Self::Cost => Some(summary.cost),
            Self::Area => summary.area_um2,
            Self::Depth => Some(summary.depth as f64),
            Self::Delay => summary.delay_ps,
            Self::Power => summary.power_uw,
            Self::PhysicalArea => Some(physical?.area_um2),
            Self::PhysicalDelay => Some(physical?.delay_ps),
            Self::Energy => Some(physical?.energy_fj),
            Self::Leakage => Some(physical?.leakage_nw),
        }
    }

    /// Whether it means the same in both results.
    pub fn is_alike(self, first: &Outcome, second: &Outcome) -> bool {
        match self {
            Self::Cost => first.summary.cost_unit == second.summary.cost_unit,
            Self::Area
            | Self::PhysicalArea
            | Self::PhysicalDelay
            | Self::Energy
            | Self::Leakage => true,
            Self::Depth => discriminant(&first.target.style) == discriminant(&second.target.style),
            Self::Delay if !share_delay_unit(&first.target, &second.target) => false,
            Self::Delay | Self::Power => first.summary.model == second.summary.model,
        }
    }

    /// Its values in two entries, if both have it and it is alike in them.
    fn pair(self, ours: &Entry, theirs: &Entry) -> Option<(f64, f64)> {
        let is_alike = self.is_alike(ours.outcome.as_ref().ok()?, theirs.outcome.as_ref().ok()?);
        ours.least(self).zip(theirs.least(self)).filter(|_| is_alike)
    }
}

impl Entry {
    /// The least value of `figure` among the [points](Self::points).
    pub fn least(&self, figure: Figure) -> Option<f64> {
        self.points().filter_map(|point| figure.of(&point.summary)).reduce(f64::min)
    }
}

impl Comparison {
    /// The entries of one contender, by subject.
    pub fn column(&self, contender: usize) -> impl Iterator<Item = &Entry> {
        self.entries.iter().map(move |entries| &entries[contender])
    }

    /// The contender that this one is held against. In a sweep that is the baseline with the same
    /// values, and for the baseline itself its first.
    pub fn baseline_of(&self, contender: usize) -> Option<usize> {
        let (all, label) = (&self.plan.contenders, self.plan.baseline_label()?);
        let own = &all[contender];
        let agrees = |&index: &usize| {
            let differs = |(key, value)| own.settings().any(|(k, v)| k == key && v != value);
            own.label == label || !all[index].settings().any(differs)
        };
        (0..all.len()).filter(|&index| all[index].label == label).find(agrees)
    }

    /// A contender's `figure` on one subject over that of its baseline, if the two are alike and
    /// the baseline's is not 0.
    pub fn ratio(&self, subject: usize, contender: usize, figure: Figure) -> Option<f64> {
        let entries = &self.entries[subject];
        let (ours, theirs) =
            figure.pair(&entries[contender], &entries[self.baseline_of(contender)?])?;
        Some(ours / theirs).filter(|ratio| ratio.is_finite())
    }

    /// A contender against its baseline, if that is another and `figure` is alike in both.
    pub fn standing(&self, contender: usize, figure: Figure) -> Option<Standing> {
        let baseline = self.baseline_of(contender).filter(|&baseline| baseline != contender)?;
        let pair = |(ours, theirs)| figure.pair(ours, theirs);
        let pairs = self.column(contender).zip(self.column(baseline)).filter_map(pair);
        let pairs = Some(Vec::from_iter(pairs)).filter(|pairs| !pairs.is_empty())?;
        let count = |test: fn(&f64, &f64) -> bool| pairs.iter().filter(|(a, b)| test(a, b)).count();
        Some(Standing {
            ratio: geometric_mean(pairs.iter().map(|(ours, theirs)| ours / theirs)),
            wins: count(f64::lt),
            ties: count(f64::eq),
            losses: count(f64::gt),
        })
    }

    /// The subjects behind the means: those finished by every contender that finished any. A mean
    /// would otherwise reward failing on large circuits.
    pub fn common_subjects(&self) -> Vec<usize> {
        let is_running = |&at: &usize| self.column(at).any(|entry| entry.outcome.is_ok());
        let running = Vec::from_iter((0..self.plan.contenders.len()).filter(is_running));
        let is_common =
            |&subject: &usize| running.iter().all(|&at| self.entries[subject][at].outcome.is_ok());
        (0..self.entries.len()).filter(|_| !running.is_empty()).filter(is_common).collect()
    }

    /// The geometric mean of `figure` over the [common subjects](Self::common_subjects), less those
    /// on which it is 0 for this contender or for one that is alike. A contender has no mean if it
    /// lacks the figure on one of them. Nor has one with 0 on all, and it costs the others nothing.
    pub fn mean(&self, contender: usize, figure: Figure) -> Option<f64> {
        let common = self.common_subjects();
        let value = |subject: usize, at: usize| self.entries[subject][at].least(figure);
        let has_mean = |&at: &usize| {
            common.iter().all(|&subject| value(subject, at).is_some())
                && common.iter().any(|&subject| value(subject, at) != Some(0.0))
        };
        let with_means = Vec::from_iter((0..self.plan.contenders.len()).filter(has_mean));
        let counts = |&&subject: &&usize| {
            let entries = &self.entries[subject];
            let pair = |&at: &usize| figure.pair(&entries[contender], &entries[at]);
            with_means.iter().filter_map(pair).all(|(_, theirs)| theirs != 0.0)
        };
        let values = common.iter().filter(counts).filter_map(|&subject| value(subject, contender));
        geometric_mean(values).filter(|_| with_means.contains(&contender))
    }

    /// The geometric mean of [`Entry::paper_ratio`], over the common subjects that have one.
    pub fn mean_paper_ratio(&self, contender: usize) -> Option<f64> {
        let subjects = self.common_subjects().into_iter();
        geometric_mean(subjects.filter_map(|at| self.entries[at][contender].paper_ratio()))
    }
}

/// Whether both give picoseconds, or are one library under different settings.
fn share_delay_unit(first: &Target, second: &Target) -> bool {
    let (Style::Cells(ours), Style::Cells(theirs)) = (&first.style, &second.style) else {
        return true;
    };
    let is_known = |style: &CellStyle| style.delay_unit == DelayUnit::Ps;
    let is_swept = first.name == second.name && first.settings != second.settings;
    is_known(ours) && is_known(theirs) || is_swept || ours.library == theirs.library
}

/// Of the values that have a logarithm.
fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms = Vec::from_iter(values.map(f64::ln).filter(|value| value.is_finite()));
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}
