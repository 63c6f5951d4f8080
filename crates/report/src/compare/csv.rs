//! A comparison as one table for programs and spreadsheets, with every digit.

use flows::{Comparison, Contender, Figure};
use serde_json::{Map, Value, json};

use super::VERSION;
use super::row::{Row, rows};
use super::table::{full_name, number};
use crate::text::printable;

/// A row for each circuit and target, or for each point of a front. All have the same columns, the
/// last of which are the [keys that were set](flows::Plan::keys).
pub fn comparison_rows(comparison: &Comparison) -> Vec<Map<String, Value>> {
    let plan = &comparison.plan;
    let has_yield = comparison.entries.iter().flatten().any(|it| it.yield_share().is_some());
    let record = |subject, row: Row| {
        let mut record = fields(comparison, subject, &row);
        record.extend(has_yield.then(|| ("yield".to_owned(), json!(row.entry.yield_share()))));
        record.extend(plan.front.then(|| ("point".to_owned(), json!(row.point))));
        for key in &plan.keys {
            let name = if record.contains_key(key) { format!("set.{key}") } else { key.clone() };
            record.insert(name, setting(&plan.contenders[row.contender], key));
        }
        record
    };
    let of_subject = |at| rows(comparison, at).into_iter().map(move |row| record(at, row));
    (0..comparison.entries.len()).flat_map(of_subject).collect()
}

/// Those [rows](comparison_rows) as CSV. No cell starts a formula: text that would gets a leading `'`.
pub fn comparison_csv(comparison: &Comparison) -> String {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => escaped(text),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        _ => value.to_string(),
    };
    let rows = comparison_rows(comparison);
    let headings = rows.first().map(|row| Vec::from_iter(row.keys().map(|key| escaped(key))));
    let lines = headings.into_iter().chain(rows.iter().map(|row| row.values().map(cell).collect()));
    lines.map(|cells| cells.join(",") + "\n").collect()
}

/// The value that `contender` has for the key whose path ends in `key`.
fn setting(contender: &Contender, key: &str) -> Value {
    let is_meant = |path: &str| path == key || path.ends_with(&format!(".{key}"));
    let Some((_, text)) = contender.settings().find(|it| is_meant(it.0)) else {
        return Value::Null;
    };
    match (text.replace('_', "").parse::<i64>(), number(text), text.parse::<bool>()) {
        (Ok(whole), ..) => whole.into(),
        (_, Some(number), _) => number.into(),
        (.., Ok(flag)) => flag.into(),
        _ => text.into(),
    }
}

fn fields(all: &Comparison, subject: usize, row: &Row) -> Map<String, Value> {
    let (plan, entry, at) = (&all.plan, row.entry, row.contender);
    let (contender, options, summary) = (&plan.contenders[at], &plan.options, row.summary);
    let spread = |index: usize| entry.spread().map(|costs| costs[index]);
    let fields = [
        ("circuit", json!(plan.subjects[subject].label)),
        ("target", json!(contender.label)),
        ("settings", json!(contender.target.settings.join(" "))),
        ("method", json!(options.method)),
        ("objective", json!(options.objective)),
        ("effort", json!(options.effort)),
        ("seed", json!(options.seed)),
        ("cost", json!(row.value(Figure::Cost))),
        ("cost_unit", json!(summary.map(|found| &found.cost_unit))),
        ("periphery", json!(summary.map(|found| found.periphery))),
        ("paper_cost", json!(entry.paper_cost())),
        ("area_um2", json!(row.value(Figure::Area))),
        ("depth", json!(summary.map(|found| found.depth))),
        ("model", json!(summary.map(|found| &found.model))),
        ("delay_ps", json!(row.value(Figure::Delay))),
        ("power_uw", json!(row.value(Figure::Power))),
        ("pdp_aj", json!(summary.map(|found| found.pdp_aj))),
        ("proof", json!(summary.map(|found| found.proof))),
        ("seeds", json!(entry.runs().flatten().count())),
        ("cost_min", json!(spread(0))),
        ("cost_median", json!(spread(1))),
        ("cost_max", json!(spread(2))),
        ("assumed", json!(!contender.assumed.is_empty())),
        ("warnings", json!(summary.map(|found| found.warnings.join("; ")))),
        ("error", json!(entry.outcome.as_ref().err().map(ToString::to_string))),
        ("version", json!(VERSION)),
        ("physical_area_um2", json!(row.value(Figure::PhysicalArea))),
        ("physical_delay_ps", json!(row.value(Figure::PhysicalDelay))),
        ("energy_fj", json!(row.value(Figure::Energy))),
        ("leakage_nw", json!(row.value(Figure::Leakage))),
        ("basis", json!(row.physical().map(|found| found.basis))),
        ("baseline", json!(all.baseline_of(at).map(|it| full_name(plan, &plan.contenders[it])))),
        ("area_ratio", json!(row.ratio(Figure::PhysicalArea))),
        ("delay_ratio", json!(row.ratio(Figure::PhysicalDelay))),
        ("energy_ratio", json!(row.ratio(Figure::Energy))),
        ("leakage_ratio", json!(row.ratio(Figure::Leakage))),
    ];
    Map::from_iter(fields.map(|(key, value)| (key.to_owned(), value)))
}

fn escaped(value: &str) -> String {
    let mut text = printable(value);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    // Spreadsheets of some countries split at a semicolon.
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
