//! The figures, the warnings and the departures of one result, in words.

use flows::Summary;
use serde_json::{Map, Value};

use super::{escaped, prose};

/// The keys of `details` that do not explain themselves.
const LABELS: [(&str, &str); 10] = [
    ("whole_diagram", "transistors as one whole diagram"),
    ("style", "built from"),
    ("start", "search started from"),
    ("unbuffered", "transistors without buffers"),
    ("bts", "branch-then-share pairs"),
    ("threshold_outputs", "outputs with terms from threshold gates"),
    ("row_count", "nodes as the paper counts them"),
    ("weight_sum", "sum of weights"),
    ("max_weight", "largest weight"),
    ("yield_samples", "samples of the yield"),
];

pub(super) fn facts(summary: &Summary) -> String {
    let mut facts = vec![
        (summary.cost_unit.clone(), summary.cost.to_string()),
        ("depth".to_owned(), summary.depth.to_string()),
        ("proof".to_owned(), summary.proof.to_string()),
    ];
    let counts = [("periphery", summary.periphery), ("registers left out", summary.registers)];
    facts
        .extend(counts.into_iter().filter(|it| it.1 > 0).map(|it| (it.0.into(), it.1.to_string())));
    flatten(&summary.details, label, &mut facts);
    let mut shown = Vec::new();
    for (key, value) in facts {
        let fact = format!("<span>{} <b>{}</b></span>", escaped(&key), escaped(&value));
        shown.extend((!shown.contains(&fact)).then_some(fact));
    }
    let remark = |class, lead, text| format!("<p class=\"{class}\">{lead}: {}.</p>\n", prose(text));
    let warnings = summary.warnings.iter().map(|text| remark("remark warning", "Warning", text));
    let departures =
        summary.departures.iter().map(|it| remark("remark", "Departure from the paper", it));
    format!(
        "<p class=\"facts\">{}</p>\n{}",
        shown.concat(),
        String::from_iter(warnings.chain(departures))
    )
}

fn label(key: &str) -> String {
    LABELS.iter().find(|it| it.0 == key).map_or_else(|| key.replace('_', " "), |it| it.1.to_owned())
}

/// The names of cells are the user's own, and stay as they are.
fn flatten(
    details: &Map<String, Value>,
    name: fn(&str) -> String,
    facts: &mut Vec<(String, String)>,
) {
    for (key, value) in details {
        match value {
            Value::Null => {}
            Value::Object(inner) => {
                flatten(inner, if key == "cells" { str::to_owned } else { label }, facts);
            }
            Value::String(text) => facts.push((name(key), text.clone())),
            _ => facts.push((name(key), value.to_string())),
        }
    }
}
