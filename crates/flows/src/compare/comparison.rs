//! What a comparison is asked to do, and its results.

use logic_core::Circuit;

use super::contender::Contender;
use crate::error::Error;
use crate::options::Options;
use crate::outcome::Outcome;
use crate::summary::Summary;

/// The baseline of a plan that names none.
const DEFAULT_BASELINE: &str = "static-cmos";

/// What to compare. Start from [`Plan::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The circuits.
    pub subjects: Vec<Subject>,
    /// The targets, each with its settings.
    pub contenders: Vec<Contender>,
    /// The options of every run.
    pub options: Options,
    /// How many seeds to run, from that of `options` upwards.
    pub seeds: u32,
    /// The label of the contender that the others are held against. Without one that is
    /// `static-cmos`, if it takes part.
    pub baseline: Option<String>,
    /// Whether to run the paper's method too, for the gain over it.
    pub with_paper: bool,
    /// Whether each entry is a [Pareto front](crate::front), in place of one result.
    pub front: bool,
    /// The keys that were set or swept, as the user wrote them. Each gets a column in the rows.
    pub keys: Vec<String>,
}

/// A circuit of a comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subject {
    /// What the results call it.
    pub label: String,
    /// The circuit, or why it could not be read.
    pub circuit: Result<Circuit, String>,
    /// The reader's warnings, which every result repeats.
    pub warnings: Vec<String>,
}

/// The results of a [`Plan`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What was compared.
    pub plan: Plan,
    /// For each subject, an entry for each contender.
    pub entries: Vec<Vec<Entry>>,
}

/// One circuit on one target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The result of the first seed, which is the one that `map` gives. It is never swapped for a
    /// luckier one. Of a front, it is the first of the [points](Self::points).
    pub outcome: Result<Outcome, Error>,
    /// The results of the other seeds.
    pub repeats: Vec<Result<Summary, Error>>,
    /// The result of the paper's method, without bounds, if it was run. It is there for its cost,
    /// so it is never simulated.
    pub paper: Option<Result<Summary, Error>>,
    /// The points of the front after `outcome`.
    pub(super) further: Vec<Outcome>,
    /// The same for each of `repeats`.
    pub(super) further_repeats: Vec<Vec<Summary>>,
}

impl Plan {
    /// One seed of the default options, with the paper's method and the default baseline.
    pub fn new(subjects: Vec<Subject>, contenders: Vec<Contender>) -> Self {
        let options = Options::default();
        Self {
            subjects,
            contenders,
            options,
            seeds: 1,
            baseline: None,
            with_paper: true,
            front: false,
            keys: Vec::new(),
        }
    }

    /// The label of the [baseline](Self::baseline), named or not.
    pub fn baseline_label(&self) -> Option<&str> {
        let takes_part = self.contenders.iter().any(|one| one.label == DEFAULT_BASELINE);
        self.baseline.as_deref().or(takes_part.then_some(DEFAULT_BASELINE))
    }

    pub(super) fn seed(&self, index: u32) -> u64 {
        self.options.seed.wrapping_add(index.into())
    }
}

impl Subject {
    /// A subject without warnings.
    pub fn new(label: &str, circuit: Result<Circuit, String>) -> Self {
        Self { label: label.to_owned(), circuit, warnings: Vec::new() }
    }
}

impl Entry {
    /// The figures of the first seed, unless it failed.
    pub fn summary(&self) -> Option<&Summary> {
        self.outcome.as_ref().ok().map(|outcome| &outcome.summary)
    }

    /// The results of the first seed: the points of its front, or its one result, or none.
    pub fn points(&self) -> impl Iterator<Item = &Outcome> + Clone {
        self.outcome.iter().chain(&self.further)
    }

    /// For each seed in turn, the points of its front after the first.
    pub(super) fn further_points(&self) -> impl Iterator<Item = Vec<&Summary>> {
        let first = self.further.iter().map(|outcome| &outcome.summary).collect();
        std::iter::once(first).chain(self.further_repeats.iter().map(Vec::from_iter))
    }

    /// The result of each seed in turn.
    pub fn runs(&self) -> impl Iterator<Item = Result<&Summary, &Error>> {
        let first = self.outcome.as_ref().map(|outcome| &outcome.summary);
        std::iter::once(first).chain(self.repeats.iter().map(Result::as_ref))
    }

    /// The least, the median and the greatest cost over the seeds that gave a result. That of a
    /// front is its least.
    pub fn spread(&self) -> Option<[f64; 3]> {
        let least = |(first, further): (Result<&Summary, _>, Vec<&Summary>)| {
            Some(further.iter().map(|point| point.cost).fold(first.ok()?.cost, f64::min))
        };
        let mut costs = Vec::from_iter(self.runs().zip(self.further_points()).filter_map(least));
        costs.sort_by(f64::total_cmp);
        let last = costs.len().checked_sub(1)?;
        Some([costs[0], costs[last / 2].midpoint(costs[last.div_ceil(2)]), costs[last]])
    }

    /// The yield of the first seed, if its devices are imperfect. It is 0 if no sample could be placed.
    pub fn yield_share(&self) -> Option<f64> {
        let of = |summary: &Summary| summary.details.get("yield")?.as_f64();
        match &self.outcome {
            // A sweep may start at perfect devices, which have no samples.
            Ok(Outcome { summary, .. }) => of(summary).or_else(|| {
                let is_perfect =
                    |it: &String| it.starts_with("defect_rate=") || it.starts_with("variation=");
                summary.settings.iter().any(is_perfect).then_some(1.0)
            }),
            Err(Error::Bound { nearest, .. }) => of(nearest),
            Err(Error::Unplaced { .. }) => Some(0.0),
            Err(_) => None,
        }
    }

    /// The cost of the paper's method, if that gave a result.
    pub fn paper_cost(&self) -> Option<f64> {
        Some(self.paper.as_ref()?.as_ref().ok()?.cost)
    }

    /// The least cost over that of the paper's method, if that is known and not 0.
    pub fn paper_ratio(&self) -> Option<f64> {
        let cost = self.points().map(|point| point.summary.cost).reduce(f64::min)?;
        Some(cost / self.paper_cost().filter(|&cost| cost > 0.0)?)
    }
}
