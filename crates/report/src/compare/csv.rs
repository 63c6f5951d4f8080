//! A comparison as one table for programs and spreadsheets, with every digit.

use flows::{Comparison, Figure};

use super::VERSION;
use super::row::{Row, rows};
use super::table::full_name;
use crate::text::printable;

/// A line for each circuit and target, or for each point of a front. No cell starts a formula: text that would gets a leading
/// `'`.
pub fn comparison_csv(comparison: &Comparison) -> String {
    let mut text = String::new();
    for subject in 0..comparison.entries.len() {
        for row in rows(comparison, subject) {
            let (keys, values): (Vec<_>, Vec<_>) =
                fields(comparison, subject, &row).into_iter().unzip();
            if text.is_empty() {
                text = keys.join(",") + "\n";
            }
            let values = values.into_iter().map(|value| escaped(&value.unwrap_or_default()));
            text += &(Vec::from_iter(values).join(",") + "\n");
        }
    }
    text
}

fn fields(all: &Comparison, subject: usize, row: &Row) -> Vec<(&'static str, Option<String>)> {
    fn shown(value: Option<impl ToString>) -> Option<String> {
        value.map(|value| value.to_string())
    }
    let (plan, entry, at) = (&all.plan, row.entry, row.contender);
    let (contender, options, summary) = (&plan.contenders[at], &plan.options, row.summary);
    let spread = |index: usize| shown(entry.spread().map(|costs| costs[index]));
    let value = |figure| shown(row.value(figure));
    let ratio = |figure| shown(row.ratio(figure));
    let mut fields = vec![
        ("circuit", shown(Some(&plan.subjects[subject].label))),
        ("target", shown(Some(&contender.label))),
        ("settings", Some(contender.target.settings.join(" "))),
        ("method", shown(Some(options.method))),
        ("objective", shown(Some(options.objective))),
        ("effort", shown(Some(options.effort))),
        ("seed", shown(Some(options.seed))),
        ("cost", shown(summary.map(|found| found.cost))),
        ("cost_unit", shown(summary.map(|found| &found.cost_unit))),
        ("periphery", shown(summary.map(|found| found.periphery))),
        ("paper_cost", shown(entry.paper_cost())),
        ("area_um2", shown(summary.and_then(|found| found.area_um2))),
        ("depth", shown(summary.map(|found| found.depth))),
        ("model", summary.and_then(|found| found.model.clone())),
        ("delay_ps", shown(summary.and_then(|found| found.delay_ps))),
        ("power_uw", shown(summary.and_then(|found| found.power_uw))),
        ("pdp_aj", shown(summary.and_then(|found| found.pdp_aj))),
        ("proof", shown(summary.map(|found| found.proof))),
        ("seeds", shown(Some(entry.runs().flatten().count()))),
        ("cost_min", spread(0)),
        ("cost_median", spread(1)),
        ("cost_max", spread(2)),
        ("assumed", shown(Some(!contender.assumed.is_empty()))),
        ("warnings", summary.map(|found| found.warnings.join("; "))),
        ("error", shown(entry.outcome.as_ref().err())),
        ("version", shown(Some(VERSION))),
        ("physical_area_um2", value(Figure::PhysicalArea)),
        ("physical_delay_ps", value(Figure::PhysicalDelay)),
        ("energy_fj", value(Figure::Energy)),
        ("leakage_nw", value(Figure::Leakage)),
        ("basis", shown(row.physical().map(|found| found.basis))),
        ("baseline", all.baseline_of(at).map(|other| full_name(plan, &plan.contenders[other]))),
        ("area_ratio", ratio(Figure::PhysicalArea)),
        ("delay_ratio", ratio(Figure::PhysicalDelay)),
        ("energy_ratio", ratio(Figure::Energy)),
        ("leakage_ratio", ratio(Figure::Leakage)),
    ];
    let has_yield = all.entries.iter().flatten().any(|entry| entry.yield_share().is_some());
    fields.extend(has_yield.then(|| ("yield", shown(entry.yield_share()))));
    fields.extend(plan.front.then(|| ("point", shown(row.point))));
    fields
}

fn escaped(value: &str) -> String {
    let mut text = printable(value);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    // Spreadsheets of some countries split at a semicolon.
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
