//! A comparison as JSON.

use serde::Serialize;
use serde_json::{Value, json};

use super::comparison::Comparison;
use crate::documents::FailedRun;
use crate::json::Count;
use crate::summary::Summary;

/// One run of a comparison: a result or a failure, with its place in the tables.
#[derive(Serialize)]
struct Row<'a> {
    #[serde(flatten)]
    result: Option<&'a Summary>,
    #[serde(flatten)]
    failure: Option<FailedRun>,
    label: &'a str,
    assumed: &'a [String],
    paper_cost: Option<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<usize>,
}

impl Comparison {
    /// An array with an object for each circuit, target and seed, in that order.
    ///
    /// Each is a [`Summary`] or a [`FailedRun`], with the keys `label`, `assumed` and `paper_cost`.
    /// A front has an object for each point, which the key `point` numbers from 1.
    pub fn to_json(&self) -> Value {
        let (plan, mut rows) = (&self.plan, Vec::new());
        for (subject, entries) in plan.subjects.iter().zip(&self.entries) {
            for (contender, entry) in plan.contenders.iter().zip(entries) {
                let seeds = entry.runs().zip(entry.further_points()).zip(0..);
                let runs = seeds.flat_map(|((first, further), index)| {
                    let points = [first].into_iter().chain(further.into_iter().map(Ok));
                    points.zip(1..).map(move |(run, point)| (run, index, point))
                });
                rows.extend(runs.map(|(run, index, point)| Row {
                    result: run.ok(),
                    failure: run.err().map(|error| {
                        let options = plan.options.clone().with_seed(plan.seed(index));
                        FailedRun::new(error, &subject.label, &contender.target, &options)
                    }),
                    label: &contender.label,
                    assumed: &contender.assumed,
                    paper_cost: entry.paper_cost().map(Count),
                    point: (plan.front && run.is_ok()).then_some(point),
                }));
            }
        }
        json!(rows)
    }
}
