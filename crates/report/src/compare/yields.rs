//! The yield of imperfect devices against a swept key.

use flows::Comparison;

use super::table::{is_shared, number};
use crate::{Axis, Drawing, Plot};

/// The keys that a yield is plotted against, if they are swept. Otherwise it is the first that is.
const USUAL_KEYS: [&str; 2] = ["defect_rate", "variation"];

/// The yield against a swept key, with a line for each circuit, each target and
/// each value of the other keys.
pub fn yield_drawing(comparison: &Comparison) -> Drawing {
    let nothing = "No result has a yield and a swept key: sweep defect_rate or variation.";
    let empty = || Plot::new("Yield", nothing, Axis::linear(""), Axis::linear("yield"));
    plot(comparison).unwrap_or_else(empty).drawing()
}

pub(super) fn plot(comparison: &Comparison) -> Option<Plot> {
    let plan = &comparison.plan;
    let has_yield = |&at: &usize| comparison.column(at).any(|entry| entry.yield_share().is_some());
    let rows = Vec::from_iter((0..plan.contenders.len()).filter(has_yield));
    let settings = rows.iter().flat_map(|&at| &plan.contenders[at].target.settings);
    let swept = settings.filter(|it| !is_shared(plan, it)).filter_map(|it| it.split_once('='));
    let keys = swept.filter(|(_, value)| number(value).is_some()).map(|(key, _)| key);
    let key = keys.min_by_key(|key| !USUAL_KEYS.contains(key))?;

    let mut lines: Vec<(String, Vec<(f64, f64)>)> = Vec::new();
    for (subject, entries) in plan.subjects.iter().zip(&comparison.entries) {
        for (contender, entry) in plan.contenders.iter().zip(entries) {
            let value = contender.settings().find(|it| it.0 == key).and_then(|it| number(it.1));
            let Some(point) = value.zip(entry.yield_share()) else { continue };
            let others = contender.target.settings.iter();
            let others =
                others.filter(|it| !is_shared(plan, it) && !it.starts_with(&format!("{key}=")));
            let name = format!("{} on {}", subject.label, contender.label);
            let name = others.fold(name, |name, setting| format!("{name} {setting}"));
            match lines.iter_mut().find(|line| line.0 == name) {
                Some(line) => line.1.push(point),
                None => lines.push((name, vec![point])),
            }
        }
    }
    let title = format!("Yield against {key}");
    let mut plot = Plot::new(
        &title,
        "the share of samples that work",
        Axis::linear(key),
        Axis::linear("yield"),
    );
    for (name, mut points) in lines {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        plot.add(&name, points);
    }
    Some(plot)
}
