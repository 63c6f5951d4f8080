//! The runs of a comparison.

use rayon::prelude::*;
use techlib::Target;
use tracing::{info, info_span};

use super::comparison::{Comparison, Entry, Plan, Subject};
use super::contender::Contender;
use crate::error::Error;
use crate::map::{front, map};
use crate::options::{Method, Options};
use crate::outcome::Outcome;

/// Runs every circuit on every target, in parallel. A run that fails leaves the others standing.
///
/// ```
/// use flows::{Contender, Figure, Plan, Subject};
///
/// let adder = Subject::new("adder", Ok(logic_core::generate::adder(2)));
/// let targets = ["ambipolar", "cmos", "threshold"].into_iter().filter_map(Contender::built_in);
/// let mut plan = Plan::new(vec![adder], targets.collect());
/// plan.baseline = Some("cmos".to_owned());
/// let comparison = flows::compare(plan);
///
/// assert_eq!(comparison.standing(0, Figure::Cost).map(|standing| standing.wins), Some(1));
/// // Threshold gates are no transistors.
/// assert_eq!(comparison.standing(2, Figure::Cost), None);
/// ```
pub fn compare(plan: Plan) -> Comparison {
    let span = info_span!("compare", total = plan.subjects.len() * plan.contenders.len());
    let row = |subject| {
        let entry = |contender: &Contender| {
            let entry = plan.entry(subject, &contender.target);
            info!(parent: &span, done = 1);
            entry
        };
        plan.contenders.par_iter().with_max_len(1).map(entry).collect()
    };
    let entries = plan.subjects.par_iter().with_max_len(1).map(row).collect();
    let mut comparison = Comparison { plan, entries };
    comparison.warn_of_inert_keys();
    comparison
}

impl Plan {
    fn entry(&self, subject: &Subject, target: &Target) -> Entry {
        let Options { method, effort, seed, .. } = self.options;
        let run = |index| {
            let options = Options { seed: self.seed(index), ..self.options.clone() };
            subject.run(target, &options, self.front)
        };
        let repeat = |index| {
            let (first, further) = run(index);
            let further = Vec::from_iter(further.into_iter().map(|point| point.summary));
            (first.map(|outcome| outcome.summary), further)
        };
        let ((outcome, further), (repeats, further_repeats)) =
            rayon::join(|| run(0), || (1..self.seeds).into_par_iter().map(repeat).unzip());
        let paper = (self.with_paper && method != Method::Paper && outcome.is_ok()).then(|| {
            let mut unsimulated = target.clone();
            unsimulated.budget.simulated_devices = 0;
            let options = Options { method: Method::Paper, effort, seed, ..Options::default() };
            subject.run(&unsimulated, &options, false).0.map(|outcome| outcome.summary)
        });
        Entry { outcome, repeats, paper, further, further_repeats }
    }
}

impl Subject {
    /// The result, and the further points of the front if that is wanted.
    fn run(
        &self,
        target: &Target,
        options: &Options,
        wants_front: bool,
    ) -> (Result<Outcome, Error>, Vec<Outcome>) {
        let found = match &self.circuit {
            Err(cause) => Err(Error::Usage(cause.clone())),
            Ok(circuit) if wants_front => front(circuit, target, options),
            Ok(circuit) => map(circuit, target, options).map(|outcome| vec![outcome]),
        };
        let mut points = match found {
            Ok(points) => points,
            Err(error) => return (Err(error), Vec::new()),
        };
        for Outcome { summary, .. } in &mut points {
            summary.circuit.clone_from(&self.label);
            summary.warnings.splice(..0, self.warnings.iter().cloned());
        }
        (Ok(points.remove(0)), points)
    }
}
